parakin_component(coupling USES drivers fluid kinetic)
