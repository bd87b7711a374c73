parakin_component(velocity USES gas LIBRARIES hwy::hwy)
