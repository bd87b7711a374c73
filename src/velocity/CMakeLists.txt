parakin_component(velocity USES core LIBRARIES hwy::hwy)
