#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "io/cells.h"
#include "io/table/columns.h"

// Works out a table's columns from all that speaks of them: the lines above the first row, the
// user's --columns, and failing both the number of values in a row.

namespace fcl_curves::io::detail {

/// A line above the first row.
struct Heading {
  std::string_view text;  ///< Of a comment, without its mark.
  Place place;
  bool comment = false;
};

struct FirstRow {
  std::size_t width = 0;
  char separator = ',';
  Place place;
};

struct TableHeader {
  enum class Source {
    kFile,
    kOption,  ///< --columns or --format.
    kWidth,   ///< The number of values in a row, which the rows have yet to bear out.
  };

  Columns columns;
  std::vector<std::string> own_names;  ///< In the file's header, whatever --columns says.
  Source source = Source::kFile;
  Place place;                  ///< The header's line, or the first row's if there is none.
  std::vector<Heading> titles;  ///< The other lines above the first row.
  std::vector<std::string> notes;
};

/// Whether a line with these columns can be the header. `given` is --columns, or empty.
bool isHeader(const Columns& columns, std::string_view given);

/// Throws ReadError where the columns or their units are in doubt.
TableHeader makeTableHeader(const std::vector<Heading>& headings, const FirstRow& row,
                            const std::string& given);

/// Whether --columns has the form "x=NAME,y=NAME", and whether `columns` has every such NAME.
bool isByName(std::string_view given);
bool hasGivenNames(const Columns& columns, std::string_view given);

/// Applies --columns in either form, or says in a note that it does not.
void applyColumnsByName(std::string_view given, TableHeader& header);
void applyColumnsInOrder(std::string_view given, const FirstRow& row, TableHeader& header);

/// Gives a unit to the columns that have none, from the end of the header or from a title.
void completeUnits(TableHeader& header);

}  // namespace fcl_curves::io::detail
