/* The share of the brightest lamp and of the sky that the floor loses, even where it is hidden. */

/* Each place in the shadow map hides the part of the lamp's disc that it fills as seen from here.
 * The disc is brightest in its middle, as 2(1 - r^2), which leaves its shadows without a rim. */
float lamp_lost(vec3 place, vec2 first, float phase)
{
  vec3 at = in_shadow_map(place);
  float widest = setting.shadow.x * max(at.z, 0.01), lost = 0.0;
  for (int i = 0; i < TAPS; i++) {
    float share = (float(i) + phase) / float(TAPS);
    float depth = shadow_depth(at.xy + spiral(i, first) * (widest * share));
    float disc = max(1.0 - depth / max(at.z, 0.01), 0.25), radius = share / disc;
    lost += float(depth < min(at.z, 0.9999)) * max(1.0 - radius * radius, 0.0) * radius / disc;
  }
  return lost * 4.0 / float(TAPS);
}

void main()
{
  vec2 share = gl_FragCoord.xy / vec2(WIDTH, HEIGHT);
  vec3 near = place_at(share, 0.0), sight = -towards_eye(near), up = setting.floor_up.xyz;
  float fall = -dot(up, sight), height = dot(setting.floor_up, vec4(near, 1.0));
  vec4 on = vec4(near + sight * (height / max(fall, 1e-4)), 1.0);
  float radius = length(vec2(dot(setting.floor_x, on), dot(setting.floor_y, on)));
  /* It fades at its rim, and as it turns edge-on. */
  float strength = smoothstep(0.0, FADE, 1.0 - radius) * smoothstep(0.0, GRAZING, fall);
  vec3 way = pattern(ivec2(gl_FragCoord.xy));
  vec2 lost = vec2(lamp_lost(on.xyz, way.xy, way.z),
                   1.0 - sky_reaching(share, on.xyz, up, way.xy, way.z));
  result = height > 0.0 && strength > 0.0 ? vec4(lost * strength, 0.0, 0.0) : vec4(0.0);
}
