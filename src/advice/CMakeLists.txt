parakin_component(advice USES setup)
