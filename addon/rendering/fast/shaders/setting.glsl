/* All is in the camera's space. setting.py fills it, in this order. */
struct Setting {
  /* Through a place p of the picture, from 0 to 1, the line of sight is at
   * (p * lens.xy + lens.zw) * w. With depth d from 0 to 1, z = (d * range.x + range.y) * w, where
   * 1/w = d * range.z + range.w. */
  vec4 lens;
  vec4 range;
  /* The picture's width and height, and 1 for a perspective. */
  vec4 picture;
  /* sRGB, and its opacity. */
  vec4 paper;
  /* Rows that give a place on the floor: x and y in its radii, and its height above it. */
  vec4 floor_x;
  vec4 floor_y;
  vec4 floor_up;
  /* Rows that give a place in the shadow map, each from 0 to 1. */
  vec4 shadow_x;
  vec4 shadow_y;
  vec4 shadow_z;
  /* How far a penumbra spreads across the map over its whole depth; the length of a texel; and
   * the length of the map's side over that of its depth. */
  vec4 shadow;
  /* A row that gives how bright the brightest lamp is at a place, about 1. */
  vec4 falloff;
  vec4 up;
  /* The direction to each, and the tangent of half its angle. */
  vec4 lamp_towards[4];
  vec4 lamp_colour[4];
  /* The world's light from five heights, and on a face as a quadratic in its normal's height. */
  vec4 sky[5];
  vec4 sky_on_face[3];
};
