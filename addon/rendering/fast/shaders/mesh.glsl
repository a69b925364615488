void main()
{
  gl_Position = to_picture * vec4(place, 1.0);
#if WITH_NORMALS
  facing = vec3(dot(normal_x.xyz, normal), dot(normal_y.xyz, normal), dot(normal_z.xyz, normal));
#endif
}
