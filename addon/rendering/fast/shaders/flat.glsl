/* The mean of a pixel's samples, where nothing is lit. */

void main()
{
  ivec2 first = ivec2(gl_FragCoord.xy) * GRID;
  vec4 total = vec4(0.0);
  for (int i = 0; i < GRID * GRID; i++) {
    total += texelFetch(samples, first + ivec2(i % GRID, i / GRID), 0);
  }
  total /= float(GRID * GRID);
  result = total + (1.0 - total.a) * setting.paper;
}
