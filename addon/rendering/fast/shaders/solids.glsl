/* What the lit samples add to a pixel. Those with one surface and nearly one normal are lit
 * together, so most pixels are lit once, and only edges several times. */

vec2 light_reaching(vec3 place, vec3 normal)
{
  ivec2 size = textureSize(occlusion, 0);
  vec2 at = gl_FragCoord.xy / setting.picture.xy * vec2(size) - 0.5;
  vec2 part = fract(at);
  float sharpness = depth_sharpness(place, normal, size.y), its_tilt = tilt(normal);
  vec3 total = vec3(0.0);
  for (int y = 0; y < 2; y++) {
    for (int x = 0; x < 2; x++) {
      ivec2 there = clamp(ivec2(floor(at)) + ivec2(x, y), ivec2(0), size - 1);
      vec4 texel = texelFetch(occlusion, there, 0);
      float near = (x == 0 ? 1.0 - part.x : part.x) * (y == 0 ? 1.0 - part.y : part.y) + 0.01;
      total += vec3(texel.xy, 1.0) * (near * likeness(texel, place.z, its_tilt, sharpness));
    }
  }
  return total.xy / total.z;
}

void main()
{
  ivec2 first = ivec2(gl_FragCoord.xy) * GRID;
  vec4 seen[GRID * GRID];
  int waiting = 0;
  for (int i = 0; i < GRID * GRID; i++) {
    seen[i] = texelFetch(samples, first + ivec2(i % GRID, i / GRID), 0);
    waiting |= (seen[i].a > 0.002 && seen[i].a < 0.998) ? 1 << i : 0;
  }
  vec3 total = vec3(0.0);
  do {
    vec4 leader = vec4(0.0), group = vec4(0.0);
    ivec2 at = first;
    for (int i = 0; i < GRID * GRID; i++) {
      bool waits = (waiting & (1 << i)) != 0;
      leader = waits ? seen[i] : leader;
      at = waits ? first + ivec2(i % GRID, i / GRID) : at;
    }
    for (int i = 0; i < GRID * GRID; i++) {
      vec4 apart = (seen[i] - leader) * vec4(1.0, 1.0, 1.0, 255.0);
      bool joins = (waiting & (1 << i)) != 0 && dot(apart, apart) < 0.04;
      group += joins ? vec4(seen[i].xyz - 0.5, 1.0) : vec4(0.0);
      waiting &= joins ? ~(1 << i) : -1;
    }
    vec2 share = (vec2(at) + 0.5) / (setting.picture.xy * float(GRID));
    vec3 place = place_at(share, texelFetch(depths, at, 0).r);
    vec3 eye = towards_eye(place), normal = turned_to_eye(normalize(group.xyz), eye);
    int entry = int(leader.a * 255.0 + 0.5);
    vec4 colour = texelFetch(palette, ivec2(entry, 0), 0);
    float metallic = texelFetch(palette, ivec2(entry, 1), 0).r;
    vec2 reaching = light_reaching(place, normal);
    reaching.x *= clamp(dot(setting.falloff, vec4(place, 1.0)), 0.5, 1.3);
    /* On a bevel that is narrower than a pixel, a sharp glint would break up and flicker. */
    float roughness = max(colour.a, 0.5 * (1.0 - group.w / float(GRID * GRID)));
    total += group.w * lit(colour.rgb, metallic, roughness, normal, eye, reaching);
  } while (waiting != 0);
  result = vec4(total / float(GRID * GRID), 0.0);
}
