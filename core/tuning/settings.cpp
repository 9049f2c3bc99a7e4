#include "core/tuning/settings.h"

#include <algorithm>
#include <array>

namespace railsback {

std::span<const Method> Method::all() {
    static constexpr std::array methods{
        Method{},
        Method{"entropy-2012", Kind::PaperEntropy},
        Method{"4:2", Kind::Octaves, intervals::octave.at(2)},
        Method{"6:3", Kind::Octaves, intervals::octave.at(3)},
    };
    return methods;
}

std::optional<Method> Method::named(std::string_view name) {
    const auto methods = all();
    const auto found = std::ranges::find(methods, name, &Method::name);
    return found != methods.end() ? std::optional(*found) : std::nullopt;
}

} // namespace railsback
