// The program on the reference data's field cases: small inputs, each with its right outcomes.

#include <algorithm>
#include <cctype>

#include "cli/program.h"
#include "support/shared_data.h"

namespace fcl_curves::test {
namespace {

std::string inLowerCase(std::string text) {
  std::transform(text.begin(), text.end(), text.begin(),
                 [](unsigned char c) { return std::tolower(c); });
  return text;
}

// Without the names of the files, which would give the expected word away.
bool saysWord(std::string text, const std::string& word, const Arguments& arguments) {
  for (const std::string& argument : arguments) {
    if (argument.find('.') != std::string::npos) text = replaced(text, argument, "");
  }
  return inLowerCase(text).find(inLowerCase(word)) != std::string::npos;
}

bool isRightOutcome(const nlohmann::json& right, const Outcome& outcome,
                    const Arguments& arguments) {
  if (outcome.status != right.at("exit").get<int>()) return false;
  if (outcome.status == 2) {
    return saysWord(outcome.err, right.value("message_has", ""), arguments) &&
           !saysWord(outcome.err, right.value("message_lacks", "unrecognised option"), arguments);
  }
  const nlohmann::json report = outcome.json();
  if (report.at("verdict") == "undecided") return false;
  if (right.contains("distance")) {
    if (report.at("distance").is_null()) return false;
    const double excess = report.at("distance").get<double>() - right.at("distance").get<double>();
    if (excess < -2e-4 || excess > 1e-6) return false;
  }
  return saysWord(report.at("notes").dump(), right.value("note_has", ""), arguments);
}

void expectFieldCasesRight(const std::string& group) {
  const std::string folder = sharedPath("cases/field/" + group);
  const nlohmann::json cases = nlohmann::json::parse(contentOf(folder + "/cases.json"));
  ASSERT_FALSE(cases.empty());
  for (const nlohmann::json& field_case : cases) {
    auto arguments = field_case.at("args").get<Arguments>();
    arguments.insert(arguments.begin(), {"check", "--json"});
    const Outcome outcome = runProgram(arguments, "cd '" + folder + "' &&");
    const nlohmann::json& rights = field_case.at("right");
    EXPECT_TRUE(
        std::any_of(rights.begin(), rights.end(),
                    [&](const auto& right) { return isRightOutcome(right, outcome, arguments); }))
        << field_case << "\n"
        << outcome.out << outcome.err;
  }
}

TEST(FieldCases, Paths) {
  SKIP_WITHOUT_SHARED_DATA();
  expectFieldCasesRight("paths");
}

TEST(FieldCases, Bodies) {
  SKIP_WITHOUT_SHARED_DATA();
  expectFieldCasesRight("bodies");
}

#ifdef FCL_CURVES_WITH_ROBOT
TEST(FieldCases, Arms) {
  SKIP_WITHOUT_SHARED_DATA();
  expectFieldCasesRight("arms");
}

TEST(FieldCases, Scenes) {
  SKIP_WITHOUT_SHARED_DATA();
  expectFieldCasesRight("scenes");
}

TEST(FieldCases, MoveIt) {
  SKIP_WITHOUT_SHARED_DATA();
  expectFieldCasesRight("moveit");
}
#endif

}  // namespace
}  // namespace fcl_curves::test
