// The axes of a face: x along its normal, and y at a right angle anticlockwise from that. Code that
// is written for a wall on the left of the gas then serves any wall.
#pragma once

#include "grid/end.hpp"
#include "grid/lines.hpp"

namespace parakin::grid {

inline Primitive in_frame_of(const Face& face, Primitive gas) {
    const Point u{gas.velocity[0], gas.velocity[1]};
    gas.velocity = {dot(face.normal, u), cross(face.normal, u), gas.velocity[2]};
    return gas;
}

inline Vector3 from_frame_of(const Face& face, const Vector3& vector) {
    const Point in_plane = vector[0] * face.normal - vector[1] * face.tangent();
    return {in_plane.x, in_plane.y, vector[2]};
}

inline Moments from_frame_of(const Face& face, const Moments& moments) {
    return {moments.mass, from_frame_of(face, moments.momentum), moments.energy};
}

/// The state that a rule of an end gives beyond a face.
inline Primitive beyond_face(const Face& face, End::Rule rule, const Primitive& gas,
                             const Primitive& inside) {
    Primitive beyond = rule(in_frame_of(face, gas), in_frame_of(face, inside));
    beyond.velocity = from_frame_of(face, beyond.velocity);
    return beyond;
}

}  // namespace parakin::grid
