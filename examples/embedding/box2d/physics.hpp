// Box2D as the module `physics`.
#pragma once

#include <box2d/box2d.h>

#include <longhand/longhand.hpp>
#include <stdexcept>

struct PhysicsError : std::runtime_error {
    using runtime_error::runtime_error;
};

// Box2D cannot be left by an exception, so a listener's waits here until the step is over.
inline std::exception_ptr failure_in_step;

struct ScriptedListener : b2ContactListener, longhand::Overridable {
    void BeginContact(b2Contact* contact) override {
        try {
            if (overridden("begin_contact"))
                call_override("begin_contact", contact->GetFixtureA()->GetBody(), contact->GetFixtureB()->GetBody());
        } catch (...) {
            failure_in_step = std::current_exception();
        }
    }
};

// Box2D aborts the process where it is misused, so what a script could get wrong is checked first.
inline void require(bool condition, const char* complaint) {
    if (!condition) throw PhysicsError(complaint);
}

inline float checked_size(float size) {
    require(size >= 0.01F && size <= 1000, "a size must be from 0.01 to 1000");
    return size;
}

inline b2Vec2 checked(b2Vec2 vector) {
    require(vector.Length() <= 1e6F, "a vector must be finite, and at most a million long");
    return vector;
}

inline longhand::Module bind_physics(longhand::Interpreter& py) {
    using longhand::arg, longhand::by_reference, longhand::doc, longhand::keeps_alive;
    longhand::Module physics = py.module("physics");
    physics.bind_exception<PhysicsError>("PhysicsError");
    physics.bind_enum<b2BodyType>("BodyType", {{"STATIC", b2_staticBody}, {"DYNAMIC", b2_dynamicBody}});

    physics.bind<b2Vec2>("Vector")
        .constructor<float, float>(arg("x") = 0.0, arg("y") = 0.0)
        .field("x", &b2Vec2::x)
        .field("y", &b2Vec2::y)
        .property("length", &b2Vec2::Length);

    physics.bind<b2Shape>("Shape").readonly_field("radius", &b2Shape::m_radius);
    physics.bind<b2CircleShape, b2Shape>("Circle").factory(
        [](float radius) {
            b2CircleShape circle;
            circle.m_radius = checked_size(radius);
            return circle;
        },
        arg("radius"));
    physics.bind<b2PolygonShape, b2Shape>("Box").factory(
        [](float width, float height) {
            b2PolygonShape box;
            box.SetAsBox(checked_size(width) / 2, checked_size(height) / 2);
            return box;
        },
        arg("width"), arg("height"));

    physics.bind<b2BodyDef>("BodyPlan", doc("What a body is made from."))
        .constructor<>()
        .field("type", &b2BodyDef::type)
        .field("position", &b2BodyDef::position);

    const auto push = [](b2Body& body, b2Vec2 impulse) { body.ApplyLinearImpulseToCenter(checked(impulse), true); };
    physics.bind<b2Body>("Body", doc("The world owns it."))
        .property("position", &b2Body::GetPosition, by_reference)
        .property("type", &b2Body::GetType)
        .property("shape", [](b2Body& body) { return body.GetFixtureList()->GetShape(); })
        .overload("push", push, arg("impulse"))
        .overload(
            "push",
            [push](b2Body& body, float x, float y) {
                push(body, {x, y});
            },
            arg("x"), arg("y"));

    physics.bind<b2ContactListener, ScriptedListener>("Listener")
        .constructor<>()
        .def(
            "begin_contact", [](b2ContactListener&, b2Body&, b2Body&) {}, arg("first"), arg("second"),
            doc("Override this to hear of two bodies that have begun to touch."));

    physics.bind<b2World>("World")
        .def("listen", &b2World::SetContactListener, arg("listener"), keeps_alive(1))
        .def(
            "create",
            [](b2World& world, const b2BodyDef& plan, const b2Shape& shape) {
                require(!world.IsLocked(), "the world is in the middle of a step");
                checked(plan.position);
                b2Body* body = world.CreateBody(&plan);
                body->CreateFixture(&shape, 1);
                return body;
            },
            arg("plan"), arg("shape"))
        .def(
            "destroy",
            [&py](b2World& world, b2Body& body) {
                require(!world.IsLocked(), "the world is in the middle of a step");
                py.revoke(body.GetFixtureList()->GetShape());
                py.revoke(&body);
                world.DestroyBody(&body);
            },
            arg("body"))
        .property("body_count", &b2World::GetBodyCount);
    return physics;
}
