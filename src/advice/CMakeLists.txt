parakin_component(advice USES setup LIBRARIES Eigen3::Eigen)
