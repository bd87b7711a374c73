parakin_component(grid USES core)
