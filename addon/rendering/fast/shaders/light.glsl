/* The colour of a lit surface, in sRGB. */

vec3 sky_on_face(float height)
{
  return setting.sky_on_face[0].rgb +
         height * (setting.sky_on_face[1].rgb + height * setting.sky_on_face[2].rgb);
}

/* A rough surface mirrors a blurred sky. */
vec3 sky_mirrored(float height, float roughness)
{
  vec3 sharp = setting.sky[0].rgb;
  for (int i = 1; i < 5; i++) {
    float part = (height - setting.sky[i - 1].w) / (setting.sky[i].w - setting.sky[i - 1].w);
    sharp = mix(sharp, setting.sky[i].rgb, clamp(part, 0.0, 1.0));
  }
  return mix(sharp, sky_on_face(height), min(2.0 * roughness * roughness, 1.0));
}

/* Diffuse and GGX reflection, with a = roughness² widened by the lamp's own size. */
vec3 lit(vec3 colour, float metallic, float roughness, vec3 normal, vec3 eye, vec2 reaching)
{
  float facing = clamp(dot(normal, eye), 0.02, 1.0);
  vec3 diffuse = sky_on_face(dot(normal, setting.up.xyz)) * reaching.y;
  vec3 mirrored = sky_mirrored(dot(reflect(-eye, normal), setting.up.xyz), roughness) * reaching.y;
  vec3 glints = vec3(0.0);
  for (int i = 0; i < LAMPS; i++) {
    vec4 towards = setting.lamp_towards[i];
    float along = max(dot(normal, towards.xyz), 0.0);
    float share = i == 0 ? reaching.x * (0.7 + 0.3 * reaching.y) : reaching.y * reaching.y;
    vec3 light = setting.lamp_colour[i].rgb * (along * share);
    float half_way = dot(normal, normalize(towards.xyz + eye));
    float a2 = roughness * roughness * roughness * roughness + 0.2 * towards.w * towards.w + 1e-3;
    float d = half_way * half_way * (a2 - 1.0) + 1.0;
    diffuse += light;
    glints += light * (a2 / (d * d * (4.0 * along * facing + roughness * (along + facing) * 0.5)));
  }
  float edge = 1.0 - facing;
  /* Half of Schlick's term: a white rim would fray the outline against white paper. */
  edge = edge * edge * edge * edge * edge * 0.5 * (1.0 - roughness);
  vec3 mirror = mix(mix(vec3(0.04), colour, metallic), vec3(1.0), edge);
  vec3 total = colour * diffuse * (0.96 * (1.0 - metallic)) + mirror * (mirrored + glints);
  total = clamp(total, 0.0, 1.0);
  vec3 curved = 1.055 * pow(total, vec3(1.0 / 2.4)) - 0.055;
  return mix(curved, 12.92 * total, step(total, vec3(0.0031308)));
}
