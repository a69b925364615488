/* The mean over 4 by 4 texels. When it is done AGAIN, the result is what is left of the paper's
 * brightness in sRGB. */

/* The shares of its light that the floor loses with the brightest lamp, and with the sky. */
#define FROM_LAMP 0.42
#define FROM_SKY 0.85

void main()
{
  ivec2 at = ivec2(gl_FragCoord.xy), size = textureSize(noisy, 0);
  vec2 lost = vec2(0.0);
  for (int i = 0; i < 16; i++) {
    ivec2 aside = ivec2(i % 4, i / 4) * (1 + AGAIN) - 2;
    lost += texelFetch(noisy, clamp(at + aside, ivec2(0), size - 1), 0).xy / 16.0;
  }
#if AGAIN
  /* The sky's shadow stays narrow, as where the machine touches the floor. */
  float near = texelFetch(noisy, at, 0).y;
  float left = (1.0 - FROM_LAMP * lost.x) * (1.0 - FROM_SKY * min(near * (0.6 + 1.6 * near), 1.0));
  result = vec4(pow(left, 1.0 / 2.2));
#else
  result = vec4(lost, 0.0, 0.0);
#endif
}
