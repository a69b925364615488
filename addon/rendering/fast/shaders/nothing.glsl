void main()
{
  result = vec4(0.0);
}
