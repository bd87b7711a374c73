parakin_component(advice USES setup LIBRARIES nlohmann_json::nlohmann_json Eigen3::Eigen)
