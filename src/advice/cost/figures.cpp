// The JSON library is slow to compile, and so stays out of the header.
#include "advice/cost/figures.hpp"

#include <nlohmann/json.hpp>

namespace parakin::advice {

std::string Figures::json() const {
    using Json = nlohmann::ordered_json;
    Json object = Json::object();
    for (const auto& [name, value] : fields_)
        object[name] = std::visit([](const auto& figure) { return Json(figure); }, value);
    return object.dump(-1, ' ', false, Json::error_handler_t::replace);  // a path may be no UTF-8
}

}  // namespace parakin::advice
