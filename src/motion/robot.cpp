#include "fcl_curves/robot/model.h"

#include "math/require.h"
#include "motion/robot_data.h"

namespace fcl_curves {

Robot::Robot(std::vector<Link> links)
    : data_(std::make_shared<detail::RobotData>(std::move(links))) {}

const std::vector<Link>& Robot::links() const { return data_->links; }

const Link& Robot::link(const std::string& name) const {
  return data_->links[data_->skeleton.linkIndex(name)];
}

const Joint& Robot::joint(const std::string& name) const {
  return data_->links[data_->skeleton.jointIndex(name)].joint;
}

const std::vector<std::string>& Robot::jointNames() const { return data_->skeleton.variables; }

JointState Robot::defaultState() const {
  JointState state;
  for (const std::string& name : jointNames()) {
    const Interval limits = joint(name).limits;
    if (limits.lower <= 0 && limits.upper >= 0) {
      state[name] = 0;
    } else if (limits.width() < detail::kHuge / 2) {
      state[name] = limits.middle();
    } else {
      state[name] = limits.lower > 0 ? limits.lower : limits.upper;
    }
  }
  return state;
}

Robot Robot::withAttached(const std::string& name, const std::string& link,
                          std::vector<fcl::CollisionObjectd> shapes) const {
  return withLink({name, this->link(link).name, Joint(), std::move(shapes)});
}

Robot Robot::withLink(Link link) const {
  std::vector<Link> all = links();
  all.push_back(std::move(link));
  Robot longer = *this;
  longer.data_ = std::make_shared<detail::RobotData>(std::move(all), data_.get());
  return longer;
}

}  // namespace fcl_curves
