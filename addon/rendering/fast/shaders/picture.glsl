/* As far away as can be, so that a depth test can tell where anything has been drawn. */

void main()
{
  gl_Position = vec4(place, 1.0, 1.0);
}
