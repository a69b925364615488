/* What its samples of ink add to a pixel, and the share of them that see anything. The depth marks
 * a pixel with lit samples. */

void main()
{
  ivec2 first = ivec2(gl_FragCoord.xy) * GRID;
  vec4 inks = vec4(0.0);
  float covered = 0.0;
  for (int i = 0; i < GRID * GRID; i++) {
    vec4 seen = texelFetch(samples, first + ivec2(i % GRID, i / GRID), 0);
    inks += seen * float(seen.a > 0.998);
    covered += float(seen.a > 0.002);
  }
  result = vec4(inks.rgb, covered) / float(GRID * GRID);
  gl_FragDepth = covered > inks.a + 0.5 ? 0.0 : 1.0;
}
