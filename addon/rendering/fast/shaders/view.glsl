/* Places in the camera's space, from places in the picture. */

vec3 place_at(vec2 share, float depth)
{
  float w = 1.0 / (depth * setting.range.z + setting.range.w);
  vec2 aside = share * setting.lens.xy + setting.lens.zw;
  return vec3(aside, depth * setting.range.x + setting.range.y) * w;
}

vec3 towards_eye(vec3 place)
{
  return normalize(mix(vec3(0.0, 0.0, 1.0), -place, setting.picture.z));
}

/* For the back of a face. A smooth normal may lean a little way from the eye and still be right. */
vec3 turned_to_eye(vec3 normal, vec3 eye)
{
  return dot(normal, eye) < -0.2 ? -normal : normal;
}

/* The length there of the picture's height. */
float frame_height(vec3 place)
{
  return setting.lens.y * mix(1.0, -place.z, setting.picture.z);
}

/* A number that differs between faces which meet at an edge. */
float tilt(vec3 normal)
{
  return dot(normal, vec3(0.6, 1.0, 0.2));
}

/* How well a texel of (shadow, occlusion, z, tilt) stands for a surface with that z and tilt. */
float likeness(vec4 texel, float z, float its_tilt, float per_depth)
{
  float apart = abs(texel.z - z) * per_depth;
  /* A bevel has too few texels of its own, so those of the faces beside it count a little. */
  float turned = max(1.0 - abs(texel.w - its_tilt) * 2.5, 0.2);
  return max(1.0 - apart, 0.0) * turned + 1e-3 / (1.0 + apart);
}

/* One over the depth by which a neighbour on the same surface may differ, among so many rows. */
float depth_sharpness(vec3 place, vec3 normal, int rows)
{
  float slope = max(abs(dot(normal, towards_eye(place))), 0.15);
  return slope * float(rows) / (5.0 * frame_height(place));
}
