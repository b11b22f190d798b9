// The experiments of Lakshmanan et al., "Proximity Queries for Absolutely Continuous Parametric
// Curves" (RSS 2019). It prints Markdown tables, and fails if two ways to an answer disagree.

#include <cstdio>
#include <exception>
#include <string>

#include "pictures.h"
#include "tables.h"

int main(int argc, char** argv) {
  double seconds = 0.2;
  std::string folder;
  for (int i = 1; i < argc; ++i) {
    const std::string argument = argv[i];
    if (argument == "--quick") {
      seconds = 0;
    } else if (argument == "--pictures" && i + 1 < argc) {
      folder = argv[++i];
    } else {
      std::fputs(
          "usage: paper [--quick] [--pictures FOLDER]\n"
          "  --quick            time each experiment once, which makes the times rough\n"
          "  --pictures FOLDER  write ellipses.svg, convergence.svg and replanning.svg there\n",
          argument == "--help" ? stdout : stderr);
      return argument == "--help" ? 0 : 2;
    }
  }
  try {
    paper::printTables(seconds);
    if (!folder.empty()) paper::drawPictures(folder);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "paper: %s\n", error.what());
    return 1;
  }
  return 0;
}
