/* A lit surface's depth, and its normal if it is wanted. */

void main()
{
#if WITH_NORMALS
  result = vec4(normalize(facing), gl_FragCoord.z);
#else
  result = vec4(0.0);
#endif
}
