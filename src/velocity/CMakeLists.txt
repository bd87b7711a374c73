parakin_component(velocity USES gas LIBRARIES Eigen3::Eigen hwy::hwy)
