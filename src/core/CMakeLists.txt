parakin_component(core LIBRARIES OpenMP::OpenMP_CXX)
