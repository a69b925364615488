/* How much of the brightest lamp, and how much of the sky, reaches a place. Neighbouring texels
 * look in different directions, so each 4 by 4 of them must be averaged. */

#define GOLDEN_ANGLE 2.39996323
/* In heights of the picture. */
#define OCCLUSION_REACH 0.11

vec2 turned(vec2 a, vec2 by)
{
  return vec2(a.x * by.x - a.y * by.y, a.x * by.y + a.y * by.x);
}

vec2 spiral(int number, vec2 first)
{
  return turned(first, vec2(cos(float(number) * GOLDEN_ANGLE), sin(float(number) * GOLDEN_ANGLE)));
}

vec3 in_shadow_map(vec3 place)
{
  vec4 at = vec4(place, 1.0);
  return vec3(dot(setting.shadow_x, at), dot(setting.shadow_y, at), dot(setting.shadow_z, at));
}

float shadow_depth(vec2 share)
{
  return texelFetch(shadow_map, ivec2(clamp(share, 0.0, 0.9999) * float(SHADOW_SIDE)), 0).r;
}

/* What is seen near a place, and stands above its surface, keeps some of the sky from it. */
float sky_reaching(vec2 share, vec3 place, vec3 normal, vec2 first, float phase)
{
  vec2 size = vec2(textureSize(solids, 0));
  vec2 reach = OCCLUSION_REACH * vec2(size.y / size.x, 1.0);
  float length_of_reach = OCCLUSION_REACH * frame_height(place);
  float hidden = 0.0;
  for (int i = 0; i < TAPS; i++) {
    float part = (float(i) + phase) / float(TAPS);
    vec2 there = share + spiral(i, first) * reach * (0.03 + 0.97 * part * part);
    ivec2 texel = ivec2(clamp(there, 0.0, 0.9999) * size);
    float depth = texelFetch(solids, texel, 0).w;
    vec3 step_there = (place_at((vec2(texel) + 0.5) / size, depth) - place) / length_of_reach;
    float square = dot(step_there, step_there) + 1e-6;
    float rise = dot(step_there, normal) * inversesqrt(square);
    hidden += float(depth < 1.0) * max(rise - 0.1, 0.0) / (1.0 + 0.6 * square * square + square);
  }
  return max(1.0 - 2.2 * hidden / float(TAPS), 0.0);
}

/* The direction in which this texel starts to look, and its phase from 0 to 1. */
vec3 pattern(ivec2 texel)
{
  /* Ranks that lie far apart for neighbours, and in another order for the two uses. */
  int y = texel.y & 3, z = (texel.x & 3) ^ y;
  int rank = (z & 1) * 8 + (y & 1) * 4 + (z & 2) + (y >> 1);
  float angle = float(rank) * 0.39269908;
  return vec3(cos(angle), sin(angle), (float((rank * 7) & 15) + 0.5) / 16.0);
}
