/* How much of the brightest lamp, and how much of the sky, reaches the solid or the floor in each
 * texel. Neighbours look in different directions, and blur.glsl then averages each 4 by 4. */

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

float shadow_depth(vec2 share)
{
  return texelFetch(shadow_map, ivec2(clamp(share, 0.0, 0.9999) * float(SHADOW_SIDE)), 0).r;
}

/* The penumbra is as wide as the lamp looks from what casts it: that is searched for first. */
float lamp_reaching(vec3 place, vec3 normal, vec2 first, float phase)
{
  vec4 lifted = vec4(place + normal * (1.5 * setting.shadow.y), 1.0);
  vec3 at = vec3(
      dot(setting.shadow_x, lifted), dot(setting.shadow_y, lifted), dot(setting.shadow_z, lifted));
  /* The surface's own depth changes across the map, and must not shade it. */
  vec3 own = vec3(dot(normalize(setting.shadow_x.xyz), normal),
                  dot(normalize(setting.shadow_y.xyz), normal),
                  dot(normalize(setting.shadow_z.xyz), normal));
  vec2 slope = own.xy * (setting.shadow.w / max(-own.z, 0.2));
  float texel = 1.0 / float(SHADOW_SIDE);
  float limit = min(at.z - texel * setting.shadow.w, 0.9999);
  float widest = setting.shadow.x * clamp(at.z, 0.0, 1.0);
  float total = 0.0, found = 1e-6;
  for (int i = 0; i < TAPS; i++) {
    float share = (float(i) + phase) / float(TAPS);
    float radius = widest * share * share;
    vec2 aside = spiral(i, first) * radius;
    float depth = shadow_depth(at.xy + aside);
    float spread = (at.z - depth) * setting.shadow.x;
    float casts = float(depth < min(limit + dot(slope, aside), 0.9999) && radius < spread + texel);
    total += casts * spread;
    found += casts;
  }
  float penumbra = total / found + texel;
  float reaching = 0.0;
  for (int i = 0; i < TAPS; i++) {
    vec2 aside = spiral(i, first) * (penumbra * pow((float(i) + phase) / float(TAPS), 0.6));
    reaching += float(shadow_depth(at.xy + aside) >= min(limit + dot(slope, aside), 0.9999));
  }
  return reaching / float(TAPS);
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

void main()
{
  ivec2 texel = ivec2(gl_FragCoord.xy);
  vec2 share = gl_FragCoord.xy / vec2(textureSize(solids, 0));
  vec4 solid = texelFetch(solids, texel, 0);
  vec3 place = place_at(share, solid.w), normal = solid.xyz;
  normal *= dot(normal, towards_eye(place)) < -0.2 ? -1.0 : 1.0;
  float its_tilt = tilt(normal), strength = 1.0;
  if (solid.w >= 1.0) {
    vec3 near = place_at(share, 0.0), sight = -towards_eye(near);
    float fall = -dot(setting.floor_up.xyz, sight);
    vec4 on = vec4(near + sight * (dot(setting.floor_up, vec4(near, 1.0)) / max(fall, 1e-4)), 1.0);
    float radius = length(vec2(dot(setting.floor_x, on), dot(setting.floor_y, on)));
    /* It fades at its rim, and as it turns edge-on. */
    strength = smoothstep(0.0, FLOOR_FADE, 1.0 - radius) * smoothstep(0.0, FLOOR_GRAZING, fall);
    strength *= setting.shadow.z;
    place = on.xyz;
    normal = setting.floor_up.xyz;
    its_tilt = ON_FLOOR;
  }
  if (strength <= 0.0) {
    discard;
  }
  /* Ranks that lie far apart for neighbours, and in another order for the two uses. */
  int x = texel.x & 3, y = texel.y & 3, z = x ^ y;
  int rank = (z & 1) * 8 + (y & 1) * 4 + (z & 2) + (y >> 1);
  float angle = float(rank) * 0.39269908, phase = (float((rank * 7) & 15) + 0.5) / 16.0;
  vec2 first = vec2(cos(angle), sin(angle));
  vec2 reaching = vec2(lamp_reaching(place, normal, first, phase),
                       sky_reaching(share, place, normal, first, phase));
  result = vec4(mix(vec2(1.0), reaching, strength), place.z, its_tilt);
}
