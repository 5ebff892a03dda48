// A motor as its kernel sees it, and how it covers and pushes a point. Lengths are in cells.
// server/sim/wind/motor_stamp.h makes these from the scene's motors.
#ifndef SQUALL_WIND_MOTOR_GLSL
#define SQUALL_WIND_MOTOR_GLSL

#include "shaders/sim/wind/grid.glsl"

CONST int kPushAlong = 0;
CONST int kPushProjected = 1;
CONST int kPushOutward = 2;
CONST int kPushAround = 3;
CONST int kPushWake = 4;

// Keeps a cone's apex from dividing by 0.
CONST float kLeastTubeRadius = 1e-4f;

// In its own space, a sphere has radius 1. A tube runs from z = 0 to z = 1, and its wider end has
// radius 1.
struct MotorStamp {
  vec3 centre;  // The motor's position, from the volume's least corner.
  int push;
  vec3 to_own_x;  // Rows of the matrix that takes an offset from the centre to its own space.
  float start_radius;
  vec3 to_own_y;
  float end_radius;
  vec3 to_own_z;
  float start_z;   // Own z of the centre.
  vec3 sharpness;  // A unit of each own axis, in widths of the soft edge.
  int is_tube;
  vec3 axis;         // Own z: a unit vector, or a tube's whole length when the push is projected.
  int samples;       // In a cell, along each axis. The soft edge is as wide as they are apart.
  vec3 travel;       // Of a wake: a unit vector.
  float gain;        // Units of wind that a full cell gets, over the count of samples in a cell.
  ivec3 first_cell;  // Of the box that it may touch.
  float reach;       // In own space: a cell whose centre is this far outside is not touched.
  vec3 eye;  // Where it looks from: its centre, unless that is in a cell which a wall takes.
  int padding;
};

struct MotorParams {
  Grid grid;
  int index;
};

FN vec3 ToOwnSpace(MotorStamp motor, vec3 offset) {
  return vec3(Dot(motor.to_own_x, offset), Dot(motor.to_own_y, offset),
              Dot(motor.to_own_z, offset) + motor.start_z);
}

FN float TubeRadius(MotorStamp motor, float z) {
  return max(Lerp(motor.start_radius, motor.end_radius, Saturate(z)), kLeastTubeRadius);
}

FN vec3 CellOffset(MotorStamp motor, ivec3 cell) { return (vec3(cell) + 0.5f) - motor.centre; }

FN bool MayTouchCell(MotorStamp motor, vec3 cell_offset) {
  vec3 own = ToOwnSpace(motor, cell_offset);
  float limit = 1.0f + motor.reach;
  if (motor.is_tube == 0) return Dot(own, own) < limit * limit;
  float half_cell = 0.5f * Dot(abs(motor.to_own_z), vec3(1.0f));
  float past_end = max(-own.z, own.z - 1.0f) - half_cell;
  return own.x * own.x + own.y * own.y < limit * limit && past_end * motor.sharpness.z < 0.5f;
}

// How much of the space around a sample is inside the motor. Counting samples as in or out would
// need thousands to a cell. A ramp in (r^2 - d^2) / 2r, which is near the depth below the surface,
// needs a few, and changes smoothly as the motor moves.
FN float Coverage(MotorStamp motor, vec3 own) {
  vec3 squares = own * own;
  vec3 sharp = motor.sharpness;
  if (motor.is_tube == 0) {
    float least = min(sharp.x, min(sharp.y, sharp.z));
    float depth =
        0.5f * (motor.start_radius * motor.start_radius - squares.x - squares.y - squares.z);
    return Saturate(0.5f + depth * (least + Dot(squares, sharp - least)));
  }
  float least = min(sharp.x, sharp.y);
  float radius = TubeRadius(motor, own.z);
  float depth = (radius * radius - squares.x - squares.y) * Reciprocal(2.0f * radius);
  float sharpness = least + squares.x * (sharp.x - least) + squares.y * (sharp.y - least);
  return Saturate(0.5f + depth * sharpness) * Saturate(0.5f + min(own.z, 1.0f - own.z) * sharp.z);
}

// The direction of v. It shrinks to nothing within `core` of 0, where it would flip.
FN vec3 SoftDirection(vec3 v, float core) { return v * InverseSqrt(max(Dot(v, v), core * core)); }

// The push at `offset` from the centre; at most 1 long.
FN vec3 Push(MotorStamp motor, vec3 offset, vec3 own, float core) {
  if (motor.push == kPushAlong) return motor.axis;
  if (motor.push == kPushAround) return SoftDirection(Cross(motor.axis, offset), core);
  if (motor.push == kPushProjected) {
    // Along the line that keeps the same share of the radius from end to end.
    vec3 from_axis = offset - motor.axis * (own.z - motor.start_z);
    return DirectionOrZero(motor.axis * TubeRadius(motor, own.z) +
                           from_axis * (motor.end_radius - motor.start_radius));
  }
  vec3 outward = SoftDirection(offset, core);
  return motor.push == kPushWake ? (motor.travel + outward) * 0.5f : outward;
}

// The samples lie symmetrically about the cell's centre and are summed as integers, so pushes that
// mirror each other cancel exactly.
FN ivec3 SumSamples(MotorStamp motor, vec3 cell_offset) {
  float half_gap = Reciprocal(float(2 * motor.samples));
  ivec3 sum = ivec3(0);
  for (int z = 1 - motor.samples; z < motor.samples; z += 2) {
    for (int y = 1 - motor.samples; y < motor.samples; y += 2) {
      for (int x = 1 - motor.samples; x < motor.samples; x += 2) {
        vec3 offset = cell_offset + vec3(ivec3(x, y, z)) * half_gap;
        vec3 own = ToOwnSpace(motor, offset);
        float coverage = Coverage(motor, own);
        if (coverage == 0.0f) continue;
        sum += RoundToInt(Push(motor, offset, own, half_gap) * (coverage * kUnitsPerSpeed));
      }
    }
  }
  return sum;
}

// In units of wind.
FN vec3 CellPush(MotorStamp motor, vec3 cell_offset) {
  return vec3(SumSamples(motor, cell_offset)) * kSpeedPerUnit * motor.gain;
}

FN ivec3 Pushed(ivec3 wind, vec3 push) {
  vec3 limit = vec3(float(kMaxUnits));
  return min(max(wind + RoundToInt(min(max(push, -limit), limit)), -kMaxUnits), kMaxUnits);
}

#endif
