#include "search/lane_pass.h"

#include "search/lane_pair_check.h"
#include "search/lane_world_check.h"

namespace fcl_curves::detail {
namespace {

template <typename Path>
void checkOn(const LaneQuestion& question, const LaneJoints& joints, LaneVerdicts& verdicts) {
  LaneLook<Path> look(question, joints, verdicts);
  LaneWorldCheck<Path>(look, joints.has_root ? &joints.root : nullptr).run();
  if (!look.isDone()) LanePairCheck<Path>(look).run();
}

FCL_CURVES_FLATTEN [[gnu::noinline]] void checkOnBaseline(const LaneQuestion& question,
                                                          const LaneJoints& joints,
                                                          LaneVerdicts& verdicts) {
  checkOn<BaselineFloats>(question, joints, verdicts);
}

FCL_CURVES_FLATTEN FCL_CURVES_AVX2 void checkOnAvx2(const LaneQuestion& question,
                                                    const LaneJoints& joints,
                                                    LaneVerdicts& verdicts) {
  checkOn<Avx2Floats>(question, joints, verdicts);
}

}  // namespace

LaneVerdicts checkLanes(const LaneQuestion& question, const LaneJoints& joints) {
  static const bool avx2 = useAvx2();
  LaneVerdicts verdicts;
  avx2 ? checkOnAvx2(question, joints, verdicts) : checkOnBaseline(question, joints, verdicts);
  return verdicts;
}

}  // namespace fcl_curves::detail
