/* The mean over 4 by 4 texels, as far as they lie on one surface. */

void main()
{
  ivec2 at = ivec2(gl_FragCoord.xy), size = textureSize(noisy, 0);
  vec4 own = texelFetch(noisy, at, 0), solid = texelFetch(solids, at, 0);
  vec3 place = place_at(gl_FragCoord.xy / vec2(size), solid.w);
  float sharpness = depth_sharpness(place, solid.xyz, size.y);
  vec3 total = vec3(0.0);
  for (int i = 0; i < 16; i++) {
    vec4 texel = texelFetch(noisy, clamp(at + ivec2(i % 4 - 2, i / 4 - 2), ivec2(0), size - 1), 0);
    total += vec3(texel.xy, 1.0) * likeness(texel, own.z, own.w, sharpness);
  }
  result = vec4(total.xy / total.z, own.zw);
}
