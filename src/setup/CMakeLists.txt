parakin_component(setup USES coupling)
