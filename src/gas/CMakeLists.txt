parakin_component(gas USES core)
