/* What each sample sees. Alpha is 0 for nothing; 1 for ink, with its colour in sRGB; and otherwise
 * a lit surface's place in the palette, with its normal. */

void main()
{
#if SEE_THROUGH
  /* It covers only its share of a pixel's samples, spread evenly over them. */
  ivec2 at = ivec2(gl_FragCoord.xy) % GRID;
  int rank = ((at.x + at.y * (GRID - 1)) % GRID) * GRID + at.y;
  if (float(rank) + 0.5 > floor(paint.a) / 255.0 * float(GRID * GRID)) {
    discard;
  }
#endif
  float kind = fract(paint.a) * 2.0;
#if WITH_NORMALS
  /* Stretched to the cube's surface, which makes the most of eight bits. */
  vec3 size = abs(facing);
  result = vec4(facing * (0.5 / max(size.x, max(size.y, size.z))) + 0.5, kind);
#else
  result = vec4(paint.rgb, kind);
#endif
}
