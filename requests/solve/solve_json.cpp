#include "requests/solve/solve_json.hpp"

#include "halpern/recurrence/recurrence.hpp"
#include "requests/method_choice.hpp"
#include "requests/solve/tree_output.hpp"

namespace halpern::requests {
namespace {

Json confidence_json(const Confidence& confidence) {
  return {{"level", confidence.level},
          {"gap", json_number(confidence.gap)},
          {"residual", json_number(confidence.residual)},
          {"rigorous", confidence.rigorous},
          {"oracle_calls", confidence.oracle_calls}};
}

Json guarantee_json(const Guarantee& guarantee, Steps steps, const std::optional<Rational>& tolerance) {
  Json object{{"source", guarantee.source},
              {"measure", "root mean square of the residual"},
              {"bound", json_number(guarantee.bound(steps))},
              {"gap_bound", json_number(guarantee.gap_bound(steps))},
              {"constant", json_number(guarantee.constant)},
              {"rate", guarantee.rate},
              {"shift", guarantee.shift},
              {"constant_at_zero", guarantee.constant_at_zero},
              {"constant_per_distance", guarantee.constant_per_distance},
              {"uses_stated_constants", guarantee.uses_stated_constants}};
  object["assumptions"] = Json::object();
  for (const auto& [name, statement] : guarantee.assumptions) object["assumptions"][name] = statement;
  object["contradiction"] = guarantee.contradiction.empty() ? Json() : Json(guarantee.contradiction);
  const double accuracy = tolerance ? from_rational<double>(*tolerance, Rounding::down) : 0;
  if (accuracy > 0) object["steps_for_residual_tol"] = json_number(guarantee.steps_for(accuracy));
  return object;
}

/// Coordinates of a point or a ray; from its decimals, if it has more digits than T.
template <Scalar T>
Json part_json(const Vector<T>& values, const std::vector<std::string>& decimals, Index first, Index last) {
  if (decimals.empty()) return json_vector(view(values).subspan(first, last - first));
  Json list = Json::array();
  for (Index k = first; k < last; ++k)
    list.push_back(std::same_as<T, double> ? json_decimal(decimals[k]) : Json(decimals[k]));
  return list;
}

template <Scalar T>
void add_answer_keys(Json& object, const ProblemFile<T>& file, const Result<T>& result) {
  const RaisedAnswer<T> raised =
      result.raised ? *result.raised : RaisedAnswer<T>{.details = file.problem->details(result.point)};
  const std::optional<Index> x_size = file.problem->x_size();
  const Index size = result.point.size();
  object[x_size ? "x" : "z"] = part_json(result.point, raised.point, 0, x_size.value_or(size));
  if (x_size) object["y"] = part_json(result.point, raised.point, *x_size, size);
  if (result.last_iterate.size() > 0) object["last_iterate"] = json_vector(view(result.last_iterate));
  if (!file.x_names.empty()) object[x_size ? "x_names" : "z_names"] = file.x_names;
  if (!file.y_names.empty()) object["y_names"] = file.y_names;
  if (file.tree) object["behavior"] = behavior_json(*file.tree, result);
  for (const auto& [key, word] : raised.details.words) object[key] = word;

  if (result.ray.size() > 0) {
    object["objective"] = object["gap"] = Json();
    const bool farkas = x_size && result.status == Status::infeasible;
    object["ray"][farkas   ? "y"
                  : x_size ? "x"
                           : "z"] =
        part_json(result.ray, raised.ray, farkas ? *x_size : 0, farkas ? size : x_size.value_or(size));
    return;
  }
  for (const auto& [key, value] : raised.details.numbers) object[Json::json_pointer("/" + key)] = json_number(value);
  for (const auto& [key, values] : raised.details.vectors)
    object[Json::json_pointer("/" + key)] = json_vector(view(values));
}

}  // namespace

template <Scalar T>
Json schedule_json(Method method, const std::optional<Schedule<T>>& schedule) {
  if (!schedule) return {};
  return {{"a", json_number(schedule->a)},
          {"c", detail::uses_c(method) ? json_number(schedule->c) : Json()},
          {"H", schedule->H > 0 ? json_number(schedule->H) : Json()},
          {"power", json_number(schedule->power)}};
}

template <Scalar T>
Json solve_json(const ProblemFile<T>& file, const SolveOptions& options, const Result<T>& result) {
  Json object{{"status", name_of(result.status)}, {"kind", file.kind}, {"problem", file.description}};
  object["method"] = method_name(result.method, options);
  if (options.own_method && options.own_method->info().file)
    object["method_text"] = options.own_method->info().file->text;
  if (is_baseline(result.method)) object["reconstruction"] = is_reconstruction(result.method);
  object["oracle"] = result.oracle;
  object["kernel"] = result.kernel;
  object["precision"] = precision_of<T>();
  if (result.raised) object["raised_precision"] = result.raised->bits;
  object["schedule"] = schedule_json(result.method, result.schedule);
  object["parameters"] = Json::object();
  for (const auto& [name, value] : result.parameters) object["parameters"][name] = json_number(value);
  object["constants"] = {{"L", json_number(result.constants.L)},
                         {"B", json_number(result.constants.B)},
                         {"sigma", json_number(result.constants.sigma)},
                         {"Lambda", json_number(result.constants.Lambda)},
                         {"D", json_number(result.distance)}};
  for (const auto& [name, value] : {std::pair{"mu", &options.mu}, {"rho", &options.rho}}) {
    if (*value != 0) object["constants"][name] = json_number(from_rational<T>(*value));
  }
  if (!file.problem->has_operator()) {
    for (const char* name : {"L", "B", "sigma"}) object["constants"][name] = Json();
  }
  if (result.schedule && result.schedule->H == 0) object["parameters"]["H"] = Json();
  object["seed"] = options.seed;
  object["batch"] = options.batch;
  object["steps"] = result.steps;
  object["oracle_calls"] = result.oracle_calls;
  object["seconds"] = result.seconds;
  object["residual"] = json_number(result.residual);
  if (!file.problem->has_operator()) object["residual_estimate"] = json_number(result.residual_estimate);
  object["gap"] = json_number(result.gap);
  object["objective"] = json_number(result.objective);
  object["guarantee"] =
      result.guarantee ? guarantee_json(*result.guarantee, result.steps, options.limits.tolerance) : Json();
  if (!result.guarantee) object["why_no_guarantee"] = result.why_no_guarantee;
  object["confidence"] = result.confidence ? confidence_json(*result.confidence) : Json();
  add_answer_keys(object, file, result);
  return object;
}

#define HALPERN_INSTANTIATE_SOLVE_JSON(T)                                 \
  template Json schedule_json(Method, const std::optional<Schedule<T>>&); \
  template Json solve_json(const ProblemFile<T>&, const SolveOptions&, const Result<T>&);
HALPERN_FOR_EACH_SCALAR(HALPERN_INSTANTIATE_SOLVE_JSON)

}  // namespace halpern::requests
