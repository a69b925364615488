/* The share of the brightest lamp and of the sky that reach a solid, and its z and tilt. */

/* The penumbra is as wide as the lamp looks from what casts it: that is searched for first. */
float lamp_reaching(vec3 place, vec3 normal, vec2 first, float phase)
{
  vec3 at = in_shadow_map(place + normal * (1.5 * setting.shadow.y));
  /* The surface's own depth changes across the map, and must not shade it. */
  vec3 own = vec3(dot(normalize(setting.shadow_x.xyz), normal),
                  dot(normalize(setting.shadow_y.xyz), normal),
                  dot(normalize(setting.shadow_z.xyz), normal));
  vec2 slope = own.xy * (setting.shadow.z / max(-own.z, 0.2));
  float texel = 1.0 / float(SHADOW_SIDE);
  float limit = min(at.z - texel * setting.shadow.z, 0.9999);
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
    vec2 aside = spiral(i, first) * (penumbra * sqrt((float(i) + phase) / float(TAPS)));
    reaching += float(shadow_depth(at.xy + aside) >= min(limit + dot(slope, aside), 0.9999));
  }
  return reaching / float(TAPS);
}

void main()
{
  vec2 share = gl_FragCoord.xy / vec2(textureSize(solids, 0));
  vec4 solid = texelFetch(solids, ivec2(gl_FragCoord.xy), 0);
  vec3 place = place_at(share, solid.w);
  vec3 normal = turned_to_eye(solid.xyz, towards_eye(place));
  vec3 way = pattern(ivec2(gl_FragCoord.xy));
  result = vec4(lamp_reaching(place, normal, way.xy, way.z),
                sky_reaching(share, place, normal, way.xy, way.z), place.z, tilt(normal));
}
