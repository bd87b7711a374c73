parakin_component(fluid USES field grid)
