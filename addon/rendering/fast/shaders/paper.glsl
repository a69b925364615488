/* The inks, over the paper with the floor's shadows on it. */

void main()
{
  vec4 ink = texelFetch(inks, ivec2(gl_FragCoord.xy), 0);
  /* The blur's window lies half a texel low. */
  vec2 shift = 0.5 / vec2(textureSize(floor_light, 0));
  vec2 at = clamp(gl_FragCoord.xy / setting.picture.xy + shift, shift, 1.0 - shift);
  float left = textureLod(floor_light, at, 0.0).r;
  vec4 paper = vec4(setting.paper.rgb * left, 1.0 - left * (1.0 - setting.paper.a));
  result = ink + (1.0 - ink.a) * paper;
}
