// What the presets precompile. Reading these takes longer than compiling most sources does.
#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <span>
#include <stdexcept>
#include <vector>
