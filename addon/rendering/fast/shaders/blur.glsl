/* Averages what occlusion.glsl found over 4 by 4 texels, as far as they lie on one surface. */

void main()
{
  ivec2 at = ivec2(gl_FragCoord.xy), size = textureSize(noisy, 0);
  vec4 own = texelFetch(noisy, at, 0), solid = texelFetch(solids, at, 0);
  vec3 place = place_at(gl_FragCoord.xy / vec2(size), solid.w);
  float sharpness = solid.w < 1.0 ? depth_sharpness(place, solid.xyz) : 0.0;
  vec3 total = vec3(0.0), on_floor = vec3(1e-4);
  for (int y = -2; y < 2; y++) {
    for (int x = -2; x < 2; x++) {
      vec4 texel = texelFetch(noisy, clamp(at + ivec2(x, y), ivec2(0), size - 1), 0);
      total += vec3(texel.xy, 1.0) * likeness(texel, own.z, own.w, sharpness);
      on_floor += vec3(texel.xy, 1.0) * float(texel.w == ON_FLOOR);
    }
  }
  result = vec4(total.xy / total.z, own.zw);
  /* This reaches a little way behind the solids, so that their edges have a floor to blend with. */
  vec2 lost = 1.0 - on_floor.xy / on_floor.z;
  floor_result = vec4(1.0 - (1.0 - 0.42 * lost.x) * (1.0 - 0.8 * lost.y));
}
