#include "io/unread_formats.h"

#include <array>

#include "io/text.h"

namespace fcl_curves::io::detail {
namespace {

using namespace std::string_view_literals;

struct UnreadFormat {
  std::string_view signature;  // The file's first bytes.
  const char* name;
  const char* advice;
};

constexpr const char* kPlayRecording =
    "play it with 'ros2 bag play' and save 'ros2 topic echo --full-length TOPIC', or export the "
    "topic as CSV from PlotJuggler";
constexpr const char* kExportMesh = "convert it with 'assimp export FILE mesh.obj', with z up";
constexpr const char* kExportSolid = "export it from a CAD program, such as FreeCAD, as STL or OBJ";
constexpr const char* kUnpack = "unpack it first";
constexpr const char* kSaveFromPython =
    "load it in Python, and save an array with numpy.savetxt, or a message with str(message) in "
    "ROS 1 or rosidl_runtime_py.message_to_yaml(message) in ROS 2";
constexpr const char* kPickle = "a Python pickle";

constexpr std::array kBinaryFormats = {
    UnreadFormat{"#ROSBAG V", "a ROS bag",
                 "write a topic out with 'rostopic echo -b FILE -p TOPIC > path.csv', or without "
                 "-p for a whole message"},
    UnreadFormat{"\x89MCAP", "an MCAP recording (a ROS 2 bag)", kPlayRecording},
    UnreadFormat{"SQLite format 3\0"sv, "an SQLite database, such as a ROS 2 bag (.db3)",
                 kPlayRecording},
    UnreadFormat{"ULog\x01\x12\x35", "a PX4 ULog",
                 "convert it with pyulog's 'ulog2csv -m vehicle_local_position FILE', and check "
                 "the table with --frame ned"},
    UnreadFormat{"\xA3\x95\x80", "an ArduPilot DataFlash log",
                 "convert it with 'mavlogdump.py --format csv --types XKF1 FILE', and check the "
                 "table with --columns x=PN,y=PE,z=PD --frame ned"},
    UnreadFormat{"glTF\x02\0"sv, "a GLB (binary glTF) model", kExportMesh},
    UnreadFormat{"glTF\x01\0"sv, "a GLB (binary glTF) model", kExportMesh},
    UnreadFormat{"Kaydara FBX Binary", "an FBX model", kExportMesh},
    UnreadFormat{"BLENDER-v", "a Blender file", "export it as STL or OBJ, with z up"},
    UnreadFormat{"PXR-USDC", "a USD model", "export it as STL or OBJ, with z up"},
    UnreadFormat{"\x93NUMPY", "a NumPy array (a Python dump)", kSaveFromPython},
    UnreadFormat{"\x80\x02", kPickle, kSaveFromPython},
    UnreadFormat{"\x80\x03", kPickle, kSaveFromPython},
    UnreadFormat{"\x80\x04", kPickle, kSaveFromPython},
    UnreadFormat{"\x80\x05", kPickle, kSaveFromPython},
    UnreadFormat{"MATLAB 5.0 MAT-file", "a MATLAB file", "save the table with writematrix"},
    UnreadFormat{"MATLAB 7.3 MAT-file", "a MATLAB file", "save the table with writematrix"},
    UnreadFormat{"\x89HDF\r\n", "an HDF5 file", "save the table as CSV"},
    UnreadFormat{"PAR1\x15", "a Parquet table", "save it as CSV"},
    UnreadFormat{"\xD0\xCF\x11\xE0", "an Excel workbook or another Office file", "save it as CSV"},
    UnreadFormat{"PK\x03\x04", "a ZIP archive, such as an Excel workbook, .npz or 3MF file",
                 "unpack it, or save a table as CSV and a mesh as STL"},
    UnreadFormat{"\x1F\x8B\x08", "a gzip archive", kUnpack},
    UnreadFormat{"\x28\xB5\x2F\xFD", "a Zstandard archive", kUnpack},
    UnreadFormat{"\xFD\x37zXZ", "an xz archive", kUnpack},
};

constexpr std::array kTextFormats = {
    UnreadFormat{"rosbag2_bagfile_information:", "the metadata of a ROS 2 bag", kPlayRecording},
    UnreadFormat{"version https://git-lfs", "a Git LFS pointer",
                 "fetch the file that it stands for with 'git lfs pull'"},
    UnreadFormat{"ISO-10303-21;", "a STEP model", kExportSolid},
    UnreadFormat{"; FBX ", "an FBX model", kExportMesh},
    UnreadFormat{"#VRML ", "a VRML model", "export it as STL or OBJ, with z up"},
    UnreadFormat{"#usda ", "a USD model", "export it as STL or OBJ, with z up"},
    UnreadFormat{"QGC WPL ", "a MAVLink mission",
                 "convert its latitudes and longitudes to a table of x,y,z in metres"},
    UnreadFormat{"ccopy_reg\n", kPickle, kSaveFromPython},
    UnreadFormat{"(lp0\n", kPickle, kSaveFromPython},
    UnreadFormat{"(dp0\n", kPickle, kSaveFromPython},
};

[[noreturn]] void refuseFormat(const UnreadFormat& format, const std::string& file) {
  throw ReadError(file, 0,
                  "this is " + std::string(format.name) + ", which is not read; " + format.advice);
}

bool holdsText(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

}  // namespace

void refuseUnreadBinary(std::string_view bytes, const std::string& file) {
  for (const UnreadFormat& format : kBinaryFormats) {
    if (startsWith(bytes, format.signature)) refuseFormat(format, file);
  }
}

void refuseUnreadText(std::string_view text, const std::string& file) {
  const std::string_view start = trim(text.substr(0, std::size_t{1} << 14U));
  for (const UnreadFormat& format : kTextFormats) {
    if (startsWith(start, format.signature)) refuseFormat(format, file);
  }
  if (startsWith(start, "{") && holdsText(start, "\"asset\"") &&
      (holdsText(start, "\"accessors\"") || holdsText(start, "\"scenes\""))) {
    refuseFormat({"", "a glTF model", kExportMesh}, file);
  }
  for (Lines lines(start, file); lines.next();) {
    const std::string_view line = lines.text();
    if (startsWith(line, "#") || startsWith(line, "//") || startsWith(line, "<")) continue;
    if (holdsText(line, "!!python/object/")) {
      refuseFormat({"", "a Python dump (yaml.dump of an object)", kSaveFromPython}, file);
    }
  }
}

}  // namespace fcl_curves::io::detail
