parakin_component(grid USES gas)
