parakin_component(coupling USES drivers fluid kinetic LIBRARIES Eigen3::Eigen parakin::sparse)
