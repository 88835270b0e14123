// A Python function that the kernel keeps, and that any native module may call.
//
// No exception may pass from one module into another: in a wheel, each has its own C++ runtime, and
// knows only its own types. So the error comes back as a value, and the caller throws it.
#pragma once

#include <exception>
#include <functional>
#include <type_traits>
#include <utility>

namespace mapf {

// An error from a Python callback, on its way back to Python.
struct PythonRaised : std::exception {
  using Restore = std::function<void()>;
  explicit PythonRaised(Restore restore) : restore(std::move(restore)) {}
  Restore restore;
};

template <class Result, class... Arguments>
class Callback {
 public:
  // It never throws. If it fails, it sets its first argument.
  using Guarded = std::function<Result(PythonRaised::Restore&, Arguments...)>;
  explicit Callback(Guarded guarded) : guarded_(std::move(guarded)) {}

  Result operator()(Arguments... arguments) const {
    PythonRaised::Restore error;
    if constexpr (std::is_void_v<Result>) {
      guarded_(error, arguments...);
      if (!error) return;
    } else {
      const Result result = guarded_(error, arguments...);
      if (!error) return result;
    }
    throw PythonRaised(std::move(error));
  }

 private:
  Guarded guarded_;
};

}  // namespace mapf
