/* The mean of a pixel's samples of ink and paper, times their opacity. Lit ones count as nothing. */

void main()
{
  ivec2 first = ivec2(gl_FragCoord.xy) * GRID;
  vec4 total = vec4(0.0);
#if HAS_SOLIDS
  float bare = 0.0;
#endif
  for (int y = 0; y < GRID; y++) {
    for (int x = 0; x < GRID; x++) {
      vec4 seen = texelFetch(samples, first + ivec2(x, y), 0);
#if HAS_SOLIDS
      total += seen * float(seen.a > 0.998);
      bare += float(seen.a < 0.002);
#else
      total += seen;
#endif
    }
  }
  vec4 paper = setting.paper;
#if HAS_SOLIDS
  float shade = texture(floor_shade, gl_FragCoord.xy / setting.picture.xy).r;
  float left = pow(1.0 - shade, 1.0 / 2.2);
  paper = vec4(paper.rgb * left, 1.0 - left * (1.0 - paper.a));
#else
  float bare = float(GRID * GRID) - total.a;
#endif
  result = (total + bare * paper) / float(GRID * GRID);
}
