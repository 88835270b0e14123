// What GCC and Clang have built in, in forms that every compiler takes.
#pragma once

#include <cstdint>

#if defined(_MSC_VER)
#include <intrin.h>
#endif

namespace mapf {

inline void prefetch([[maybe_unused]] const void* address) {
#if defined(__GNUC__)
  __builtin_prefetch(address);
#elif defined(_M_X64)
  _mm_prefetch(static_cast<const char*>(address), _MM_HINT_T0);
#endif
}

// Some bit must be set.
inline int lowest_bit(uint64_t bits) {
#if defined(_MSC_VER)
  unsigned long bit;
  _BitScanForward64(&bit, bits);
  return int(bit);
#else
  return __builtin_ctzll(bits);
#endif
}

// Four numbers in one register, with `[]` and `+=`. `where_at_least` gives the values whose keys
// reach `least`, and zero for the others.
#if defined(__GNUC__)
using FourFloats = float __attribute__((vector_size(16)));
using FourInts = int32_t __attribute__((vector_size(16)));

inline FourFloats where_at_least(FourFloats values, FourInts keys, int32_t least) {
  return FourFloats(FourInts(values) & (keys >= least));
}
#else
template <class Number>
struct Four {
  Number& operator[](int i) { return items[i]; }
  void operator+=(const Four& other) {
    for (int i = 0; i < 4; ++i) items[i] += other.items[i];
  }
  Number items[4];
};
using FourFloats = Four<float>;
using FourInts = Four<int32_t>;

inline FourFloats where_at_least(FourFloats values, FourInts keys, int32_t least) {
  for (int i = 0; i < 4; ++i) values[i] = keys[i] >= least ? values[i] : 0;
  return values;
}
#endif

}  // namespace mapf
