/* What the C# facade calls: the C ABI, and building blocks that are not part of it. The blocks ship
 * with the facade that uses them, and may change or go in any release. */
#ifndef SUBLINEAR_INTERNAL_H
#define SUBLINEAR_INTERNAL_H

#include "sublinear.h"
#include "sublinear/internal/eigen.h"
#include "sublinear/internal/panels.h"

#endif
