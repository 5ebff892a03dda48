// How the volume is stored, and what its kernels are told. Kernels measure lengths in cells.
#ifndef SQUALL_WIND_GRID_GLSL
#define SQUALL_WIND_GRID_GLSL

#include "shaders/sim/math/hash.glsl"

// Wind is 16.16 fixed point: integers add up the same in any order. It saturates at 128 m/s,
// which a float still holds exactly, and which leaves room to sum 255 such cells.
CONST float kUnitsPerSpeed = 65536.0f;
CONST float kSpeedPerUnit = 0.0000152587890625f;
CONST int kMaxUnits = 8388608;

CONST int kMaxAxisCells = 256;

// A buffer of wind holds a plane for each axis. Around each plane's cells lies a border at least
// one cell thick that is always 0, so a neighbour can be read without a test.
struct Grid {
  ivec3 cells;
  int first;  // Index of cell (0, 0, 0) in the first plane.
  int row;    // Steps of the index from one y, one z and one plane to the next.
  int layer;
  int plane;
  int padding;
};

FN int CellIndex(Grid grid, ivec3 cell) {
  return grid.first + cell.x + cell.y * grid.row + cell.z * grid.layer;
}

// The cell's place in a list with no border.
FN int DenseIndex(Grid grid, ivec3 cell) {
  return cell.x + grid.cells.x * (cell.y + grid.cells.y * cell.z);
}

FN bool Contains(Grid grid, ivec3 cell) {
  return uint(cell.x) < uint(grid.cells.x) && uint(cell.y) < uint(grid.cells.y) &&
         uint(cell.z) < uint(grid.cells.z);
}

FN int LimitSpeed(int units) { return min(max(units, -kMaxUnits), kMaxUnits); }

FN ivec3 RoundToInt(vec3 v) { return ivec3(RoundToInt(v.x), RoundToInt(v.y), RoundToInt(v.z)); }

// These are macros because GLSL cannot pass a buffer to a function.
#define LOAD_WIND(buffer, grid, index)                                             \
  ivec3(LimitSpeed((buffer)[index]), LimitSpeed((buffer)[(index) + (grid).plane]), \
        LimitSpeed((buffer)[(index) + 2 * (grid).plane]))
#define STORE_WIND(buffer, grid, index, wind)  \
  (buffer)[index] = (wind).x;                  \
  (buffer)[(index) + (grid).plane] = (wind).y; \
  (buffer)[(index) + 2 * (grid).plane] = (wind).z
#define ACCUMULATE_WIND(buffer, grid, index, wind)        \
  ACCUMULATE((buffer)[index], (wind).x);                  \
  ACCUMULATE((buffer)[(index) + (grid).plane], (wind).y); \
  ACCUMULATE((buffer)[(index) + 2 * (grid).plane], (wind).z)

// A box of the volume, as a grid of its own. A large volume is stepped only where it has wind.
struct Window {
  Grid grid;
  ivec3 corner;  // In the whole volume. Its x is a multiple of kCellsInStrip.
  int padding0;
  ivec3 whole;  // The cells of that.
  int padding1;
};

FN int WholeRow(Window window, ivec3 cell) {
  return window.corner.y + cell.y + window.whole.y * (window.corner.z + cell.z);
}

FN int WholeIndex(Window window, ivec3 cell) {
  return window.corner.x + cell.x + window.whole.x * WholeRow(window, cell);
}

// A row holds whole strips, each a cache line and a whole number of the widest vectors.
CONST int kStripBits = 4;
CONST int kCellsInStrip = 16;

struct ShiftParams {
  Grid grid;
  ivec3 by;
  int padding;
  ivec3 corner;  // Of the cells to write.
};

struct ClearParams {
  Grid grid;
  int planes;
};

struct DiffuseParams {
  Grid grid;
  float share;  // Of a cell's wind, that goes to each of its six neighbours. At most 1/8.
};

struct FinishParams {
  Window window;
  float keep;  // The share of the wind that outlasts the decay.
};

// The words of the checksum's buffer.
CONST int kChecksumLow = 0;
CONST int kChecksumHigh = 1;
CONST int kChecksumWindyRows = 2;
// Then comes a word for each row, with a bit for each of its strips that has wind.
CONST int kChecksumWords = 3;

#endif
