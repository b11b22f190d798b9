// The plugin is linked, before or after FCL.

#include "stock_world.h"

int main() {
  StockGeometry curve;
  makeCurve(curve);
  return stockFclSees(curve) ? 0 : 1;
}
