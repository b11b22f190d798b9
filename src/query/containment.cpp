// The search sees a mesh as a surface. Nothing gets inside a closed one without touching it, so it
// is enough to look for what is inside at the start: one point of each connected part.

#include "query/robot_search.h"

namespace fcl_curves::detail {

class RobotSearch::Containment {
 public:
  Containment(const RobotSearch& search, Timeline& timeline, Goal& goal)
      : search_(search),
        tree_(search.tree_),
        robot_(search.robot_),
        timeline_(timeline),
        goal_(goal) {}

  void check(Hierarchy& world, const std::vector<Part>& world_roots) {
    const WorldSnapshot& snapshot = *search_.query_.world_;
    for (int shape = 0; shape < static_cast<int>(robot_.shapes.size()); ++shape) {
      const RobotData::LinkShape& own = robot_.shapes[shape];
      if (own.meets_world && own.model->interior) {
        for (const Part part : world_roots) findObstaclesIn(shape, world, part);
      }
      if (own.meets_links && own.model->interior) findLinksIn(shape);
      if (!own.meets_world || !search_.query_.options_.solid_meshes.value_or(false)) continue;
      for (const int id : snapshot.meshes()) findIn(*snapshot.object(id), id, shape);
    }
    if (const Tree* const second = search_.query_.forest_.second()) {
      findAcross(tree_, *second);
      findAcross(*second, tree_);
    }
  }

 private:
  void findObstaclesIn(int shape, Hierarchy& other, Part part) {
    const SphereNode& top = *robot_.shapes[shape].model->top;
    const Eigen::Vector3d center = startOf(tree_, shape) * top.center;
    const SweptSphere point{center, center, search_.rounding_error_};
    if (!wantsContact(0) || other.lowerBounds({part}, {point}, 1)[0] > top.radius) return;
    const Hierarchy::PartInfo info = other.info(part);
    if (info.owner >= 0 && search_.mayTouch(shape, info.owner)) return;
    if (info.fit == Fit::kExact) {
      const Eigen::Vector3d p_W = other.convexSet(part).anyPoint();
      if (contains(tree_, shape, p_W)) offer({info.owner, shape}, p_W, info.primitive);
      return;
    }
    const Hierarchy::Branches branches = other.open(part, point, top.radius);
    for (int i = 0; i < branches.count; ++i) {
      findObstaclesIn(shape, *branches.hierarchy, branches.parts[i]);
    }
  }

  void findLinksIn(int shape) {
    for (int other = 0; other < static_cast<int>(robot_.shapes.size()); ++other) {
      const RobotData::LinkShape& inner = robot_.shapes[other];
      if (!inner.meets_links || !search_.isChecked(robot_.shapes[shape].link, inner.link)) continue;
      for (const Eigen::Vector3d& sample : inner.model->samples) {
        const Eigen::Vector3d p_W = startOf(tree_, other) * sample;
        if (contains(tree_, shape, p_W)) offer({-1, shape, other}, p_W);
      }
    }
  }

  void findAcross(const Tree& outer, const Tree& inner) {
    const std::vector<RobotData::LinkShape>& shapes = inner.robot.shapes;
    for (int mesh = 0; mesh < static_cast<int>(outer.robot.shapes.size()); ++mesh) {
      const RobotData::LinkShape& around = outer.robot.shapes[mesh];
      if (!around.meets_world || !around.model->interior) continue;
      for (int shape = 0; shape < static_cast<int>(shapes.size()); ++shape) {
        const bool is_first = &outer == &tree_;
        const std::size_t link = shapes[shape].link;
        if (!shapes[shape].meets_world ||
            !(is_first ? search_.isCheckedAcross(around.link, link)
                       : search_.isCheckedAcross(link, around.link))) {
          continue;
        }
        for (const Eigen::Vector3d& sample : shapes[shape].model->samples) {
          const Eigen::Vector3d p_W = startOf(inner, shape) * sample;
          if (!contains(outer, mesh, p_W)) continue;
          offer(is_first ? Subjects{-1, mesh, shape} : Subjects{-1, shape, mesh}, p_W);
        }
      }
    }
  }

  void findIn(const WorldObject& mesh, int id, int shape) {
    for (const Eigen::Vector3d& sample : robot_.shapes[shape].model->samples) {
      const Eigen::Vector3d p_W = startOf(tree_, shape) * sample;
      if (!wantsContact(0) || (mesh.box && !mesh.box->contains(p_W))) continue;
      if (search_.mayTouch(shape, id)) return;
      if (mesh.interior.contains(*mesh.geometry, mesh.pose, p_W)) offer({id, shape}, p_W);
    }
  }

  const Placement& startOf(const Tree& tree, int shape) {
    return timeline_.sweep(tree.bodyOf(tree.robot.shapes[shape].link), 0).start;
  }

  bool contains(const Tree& tree, int shape, const Eigen::Vector3d& p_W) {
    const ShapeModel& model = *tree.robot.shapes[shape].model;
    const Eigen::Vector3d p_B = startOf(tree, shape).inverse() * p_W;
    return (p_B - model.top->center).squaredNorm() <= square(model.top->radius) &&
           model.interior->contains(model.pose.inverse() * p_B);
  }

  bool wantsContact(double bonus) const {
    return !goal_.isAnswered() && goal_.wants(bonus, 0, search_.scope_.window.lower);
  }

  void offer(const Subjects& subjects, const Eigen::Vector3d& p_W, std::intptr_t primitive = -1) {
    const double bonus = subjects.other_shape >= 0 ? search_.scope_.self_bonus : 0;
    const double error = search_.rounding_error_;
    if (!wantsContact(bonus)) return;
    goal_.take({error + bonus, error, search_.scope_.window.lower, std::nullopt, Part{}, primitive,
                p_W, Eigen::Vector3d::UnitZ(), 0, subjects});
  }

  const RobotSearch& search_;
  const Tree& tree_;
  const RobotData& robot_;
  Timeline& timeline_;
  Goal& goal_;
};

void RobotSearch::findContained(Timeline& timeline, Hierarchy& world,
                                const std::vector<Part>& world_roots, Goal& goal) const {
  Containment(*this, timeline, goal).check(world, world_roots);
}

}  // namespace fcl_curves::detail
