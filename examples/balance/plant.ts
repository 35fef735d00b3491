// A robot that balances on its wheels, in MuJoCo's physics, as a pure node.
import loadMujoco from "@mujoco/mujoco";
import { node, V } from "sd-logic";
import { physics, position, speed, tilt, tiltRate, torque, wind } from "./dimensions.js";

export const PERIOD_MS = 20;
const STEPS_PER_TICK = 4;
const DEGREES = 180 / Math.PI;

// It moves in one upright plane, so one wheel stands for both. That wheel can slip, and leave the floor.
const SCENE = `
<mujoco>
  <option timestep="${PERIOD_MS / STEPS_PER_TICK / 1000}" integrator="implicitfast"/>
  <worldbody>
    <geom type="plane" size="0 0 1"/>
    <body name="body" pos="0 0 0.1">
      <joint type="slide" axis="1 0 0"/>
      <joint type="slide" axis="0 0 1"/>
      <joint type="hinge" axis="0 1 0"/>
      <geom type="capsule" fromto="0 0 0.1 0 0 0.7" size="0.05" mass="4"/>
      <body name="wheel">
        <joint name="axle" type="hinge" axis="0 1 0" damping="0.01"/>
        <geom type="sphere" size="0.1" mass="1"/>
      </body>
    </body>
  </worldbody>
  <actuator>
    <general joint="axle" ctrlrange="-2 2" dyntype="filter" dynprm="0.03"/>
  </actuator>
</mujoco>`;

const mujoco = await loadMujoco();
const scene = mujoco.MjModel.from_xml_string(SCENE);
/** Scratch space. Each tick loads all that it needs into it, so that any number of machines can share it. */
// sd-logic-ignore
const data = new mujoco.MjData(scene);
/** Where the force on the body begins in `xfrc_applied`, which has six numbers for each body. The world is the first. */
const PUSH = 6;

// mjSTATE_FULLPHYSICS leaves out the contact solver's warm start, and a run that is restored from it drifts apart.
const SAVED = mujoco.mjtState.mjSTATE_INTEGRATION.value;
const buffer = new mujoco.DoubleBuffer(mujoco.mj_stateSize(scene, SAVED));

function save(): number[] {
  mujoco.mj_getState(scene, data, buffer, SAVED);
  return Array.from<number>(buffer.GetView());
}

export const plant = node({
  name: "plant",
  requires: [physics.past(1, V(save())), torque.past(1, V(0)), wind],
  estimates: [physics, tilt, tiltRate, position, speed],
  logic({ physics, torque, wind }) {
    mujoco.mj_setState(scene, data, [...physics], SAVED);
    data.ctrl[0] = torque;
    data.xfrc_applied[PUSH] = wind;
    for (let step = 0; step < STEPS_PER_TICK; step++) mujoco.mj_step(scene, data);
    const { qpos, qvel } = data;
    return { physics: save(), tilt: qpos[2] * DEGREES, tiltRate: qvel[2] * DEGREES, position: qpos[0], speed: qvel[0] };
  },
});
