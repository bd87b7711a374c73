parakin_component(field USES grid)
