parakin_component(grid USES gas LIBRARIES Eigen3::Eigen)
