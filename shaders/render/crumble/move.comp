#version 450
// Blows the motes on to this frame's time, lands them, and gives them their size and colour.

#include "shaders/render/crumble/compute.glsl"
#include "shaders/sim/math/wind_sampler.glsl"

layout(local_size_x = kMoteGroupSize) in;

// The lattices, with the ground's height in w, and then the volume's cells. A software driver
// reads an image several times as fast as a buffer.
layout(binding = kMoteWindBinding) uniform sampler2D winds;

const float kLongestStep = 0.05;  // s
const float kSinkRadius = 0.12;   // m

vec4 WindAt(int at) {
  return texelFetch(winds, ivec2(at & (kWindsInRow - 1), uint(at) / uint(kWindsInRow)), 0);
}

vec4 BlendLayer(int at, ivec3 stride, vec3 share) {
  return mix(mix(WindAt(at), WindAt(at + stride.x), share.x),
             mix(WindAt(at + stride.y), WindAt(at + stride.y + stride.x), share.x), share.y);
}

vec4 BlendWinds(int at, ivec3 stride, vec3 share) {
  return mix(BlendLayer(at, stride, share), BlendLayer(at + stride.z, stride, share), share.z);
}

vec4 WindAndGround(vec3 place, vec3 center, int first) {
  const int kRow = kMoteLatticeNodes, kLayer = kRow * kRow;
  const float kHalf = float(kRow / 2);
  vec3 away = clamp((place - center) / kMoteLatticeReach, -1.0, 1.0) * (kHalf * kHalf);
  // Node n, counted from the middle, lies at n |n|.
  vec3 low = min(floor(sign(away) * sqrt(abs(away))), kHalf - 1.0);
  vec3 share = (away - low * abs(low)) / abs(2.0 * low + 1.0);
  int at = first + int(dot(low + kHalf, vec3(1.0, kRow, kLayer)));
  vec4 found = BlendWinds(at, ivec3(1, kRow, kLayer), share);
  if (now.cells_at < 0) return found;
  vec3 in_cells = (place - now.volume_corner) * now.cells_per_metre;
  VolumeTaps taps = FindVolumeTaps(in_cells, now.cells);
  return found + BlendWinds(now.cells_at + taps.first, taps.stride, taps.fraction) *
                     VolumeFade(in_cells, now.cells);
}

// No part depends on its own axis, so it neither gathers nor scatters what it carries.
vec3 Swirl(vec3 place, float phase) {
  vec3 wide = place * 2.3 + phase;
  return 0.6 * (sin(wide.yzx + sin(wide.zxy)) + cos(place.zxy * 6.1 - 2.0 * phase));
}

// The normal of what a mote has run into, and in w how far it must come back; or zero.
vec4 Contact(vec3 start, vec3 place, float radius, float ground) {
  float travel = distance(start, place);
  vec4 clip = now.clip_from_eye * vec4(place - now.eye, 1.0);
  bool is_seen = clip.w > kNearMetres && max(abs(clip.x), abs(clip.y)) < clip.w;
  vec4 contact = vec4(0.0);
  if (is_seen) {
    ivec2 size = textureSize(depths, 0);
    ivec2 pixel = min(ivec2((clip.xy / clip.w * 0.5 + 0.5) * vec2(size)), size - 1);
    float ahead = MetresAhead(pixel), thickness = 0.3 + travel;
    is_seen = clip.w < ahead + thickness;
    if (abs(clip.w - ahead) < thickness) {
      vec3 normal = NormalAt(pixel);
      float sunk = radius - dot(place - SurfaceAt(pixel, ahead), normal);
      if (sunk > 0.0 && sunk < radius + travel + 0.02 && dot(place - start, normal) < 0.0)
        contact = vec4(normal, sunk);
    }
  }
  // The lattice knows flat ground exactly, and a terrain well enough for where nobody sees.
  if ((now.is_flat != 0u || !is_seen) && place.y < ground + radius && start.y > ground - 0.1)
    contact = vec4(0.0, 1.0, 0.0, ground + radius - place.y);
  return contact;
}

void Land(inout Mote mote, Mote before, vec4 contact, float air, uint slot, float seconds) {
  vec3 normal = contact.xyz;
  float into = min(dot(mote.velocity, normal), 0.0);
  float excess = air - crumbles[slot].grip * (0.6 + 0.8 * Chance(mote.tag, 0u));
  mote.position += normal * contact.w;
  mote.velocity -= normal * into;
  float rebound = -into * crumbles[slot].bounce;
  // A bounce no higher than one step's fall would never end.
  if (rebound > 2.0 * abs(crumbles[slot].gravity) * seconds) {
    mote.velocity += normal * rebound;
  } else if (normal.y > 0.7 && excess > 0.0) {
    mote.velocity += normal * (sqrt(excess) * (0.3 + 1.5 * Chance(mote.tag, 1u)));
  } else if (normal.y > 0.7) {
    mote.velocity *= exp(-20.0 * seconds);
    if (length(mote.velocity) < 0.3) mote.velocity = vec3(0.0);
    if (before.velocity == vec3(0.0) && mote.velocity == vec3(0.0)) mote.position = before.position;
  }
}

// Solves dv/dt = drag (air - v) + forces over the step, so the frame rate does not matter.
void Blow(inout Mote mote, uint slot, float seconds, float phase) {
  Mote before = mote;
  vec4 found =
      WindAndGround(mote.position, crumbles[slot].lattice_center, crumbles[slot].lattice_at);
  float speed = length(found.xyz);
  // The ground stills the swirls, or a pile would creep.
  float openness = clamp((mote.position.y - found.w) * 4.0 - 0.2, 0.0, 1.0);
  vec3 air = found.xyz + Swirl(mote.position, phase) *
                             (crumbles[slot].turbulence * (1.0 + 0.25 * speed) * openness);
  vec3 to_sink = crumbles[slot].sink - mote.position;
  float from_sink = length(to_sink), pull = crumbles[slot].pull;
  vec3 inward = to_sink / max(from_sink, 1e-6);
  vec3 about = crumbles[slot].sink - crumbles[slot].lattice_center;
  vec3 force = (inward + cross(about / max(length(about), 1e-6), inward) * 2.0) * pull;
  force.y -= crumbles[slot].gravity;

  float drag =
      crumbles[slot].drag * (1.0 + crumbles[slot].variation * (2.0 * Chance(mote.tag, 2u) - 1.0));
  float keep = exp(-drag * seconds);
  mote.velocity = mix(air, mote.velocity, keep) +
                  force * (drag * seconds < 1e-3 ? seconds : (1.0 - keep) / drag);
  if (pull > 0.0) {
    // Its way round is damped more as it nears the sink, or it would orbit for ever.
    vec3 straight = inward * max(dot(mote.velocity, inward), 0.0);
    mote.velocity = mix(straight, mote.velocity,
                        exp(-2.0 * seconds * length(mote.velocity) / (from_sink + 1e-6)));
  }
  mote.position += mote.velocity * seconds;
  if (pull > 0.0 && from_sink < kSinkRadius + dot(mote.velocity, inward) * seconds) mote.tag = 0u;
  if (crumbles[slot].collides == 0u) return;
  // Each lies at a height of its own, so that a pile has depth.
  float bed = Chance(mote.tag, 3u);
  vec4 contact =
      Contact(before.position, mote.position, mote.birth_size * (0.5 + 3.0 * bed * bed), found.w);
  if (contact.w > 0.0) Land(mote, before, contact, speed + pull, slot, seconds);
}

void Dress(inout Mote mote, uint slot, float life) {
  float shade = 1.0 + crumbles[slot].variation * (2.0 * Chance(mote.tag, 4u) - 1.0);
  vec4 own =
      vec4(mix(crumbles[slot].color, crumbles[slot].end_color, life) * shade, crumbles[slot].glow);
  float blend = crumbles[slot].blend;
  float turned = blend > 0.0 ? min(life / blend, 1.0) : 0.0;
  if (crumbles[slot].color_from == kMoteFromEmitter) turned = 1.0;
  mote.color = packUnorm4x8(mix(unpackUnorm4x8(mote.birth_color), own, turned));
  mote.size = mote.birth_size * min((1.0 - life) / max(crumbles[slot].fade_out, 1e-6), 1.0);
}

void main() {
  uint index = gl_GlobalInvocationID.x;
  if (index >= work.used || motes[index].tag == 0u) return;
  Mote mote = motes[index];
  uint slot = (mote.tag & 0xffu) - 1u;
  bool is_forgotten = crumbles[slot].forgets != 0u && mote.age > 0.0;
  mote.age += now.seconds;
  float life = mote.age / (crumbles[slot].lifetime *
                           (1.0 - crumbles[slot].lifetime_variation * Chance(mote.tag, 5u)));
  if (is_forgotten || crumbles[slot].lattice_at < 0 || !(life < 1.0)) mote.tag = 0u;

  float due = min(mote.age, now.seconds);
  float steps = ceil(due / kLongestStep - 1e-3);
  if (steps > 0.0) {
    // Tested at its end, since a software driver runs all of the round in which a loop breaks.
    float seconds = due / steps;
    do {
      steps -= 1.0;
      if (mote.tag != 0u) Blow(mote, slot, seconds, now.phase - steps * seconds);
    } while (steps > 0.0);
  }
  Dress(mote, slot, life);
  if (mote.tag == 0u) mote.size = 0.0;
  motes[index] = mote;
}
