parakin_component(drivers USES core)
