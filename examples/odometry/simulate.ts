// Writes the bag that `ros2 bag record /odom` would, of a robot that drives a circle.
import { writeFile } from "node:fs/promises";
import { parse } from "@foxglove/rosmsg";
import { MessageWriter } from "@foxglove/rosmsg2-serialization";
import { McapWriter, TempBuffer } from "@mcap/core";

export const RADIUS = 2;
const SPEED = 0.5;
const HZ = 30;
const EPOCH = 1_700_000_000n * 10n ** 9n;

const XYZ = "float64 x\nfloat64 y\nfloat64 z";

/** The fields of nav_msgs/msg/Odometry, then those of each type within it. */
const SCHEMA = [
  "std_msgs/Header header\nstring child_frame_id\ngeometry_msgs/PoseWithCovariance pose\ngeometry_msgs/TwistWithCovariance twist",
  "MSG: std_msgs/Header\nbuiltin_interfaces/Time stamp\nstring frame_id",
  "MSG: geometry_msgs/PoseWithCovariance\nPose pose\nfloat64[36] covariance",
  "MSG: geometry_msgs/Pose\nPoint position\nQuaternion orientation",
  `MSG: geometry_msgs/Point\n${XYZ}`,
  `MSG: geometry_msgs/Quaternion\n${XYZ}\nfloat64 w`,
  "MSG: geometry_msgs/TwistWithCovariance\nTwist twist\nfloat64[36] covariance",
  "MSG: geometry_msgs/Twist\nVector3 linear\nVector3 angular",
  `MSG: geometry_msgs/Vector3\n${XYZ}`,
].join(`\n${"=".repeat(80)}\n`);

function odometryAt(seconds: number, time: bigint): unknown {
  const heading = (seconds * SPEED) / RADIUS;
  const position = { x: RADIUS * Math.sin(heading), y: RADIUS * (1 - Math.cos(heading)) };
  const orientation = { z: Math.sin(heading / 2), w: Math.cos(heading / 2) };
  return {
    header: { stamp: { sec: Number(time / 10n ** 9n), nanosec: Number(time % 10n ** 9n) }, frame_id: "odom" },
    child_frame_id: "base_link",
    pose: { pose: { position, orientation } },
    twist: { twist: { linear: { x: SPEED }, angular: { z: SPEED / RADIUS } } },
  };
}

export async function writeCircle(path: string, seconds: number): Promise<void> {
  const file = new TempBuffer();
  const bag = new McapWriter({ writable: file });
  await bag.start({ profile: "ros2", library: "" });
  const data = Buffer.from(SCHEMA);
  const schemaId = await bag.registerSchema({ name: "nav_msgs/msg/Odometry", encoding: "ros2msg", data });
  const channelId = await bag.registerChannel({
    topic: "/odom",
    messageEncoding: "cdr",
    schemaId,
    metadata: new Map(),
  });
  const cdr = new MessageWriter(parse(SCHEMA, { ros2: true }));
  for (let sequence = 0; sequence <= seconds * HZ; sequence++) {
    const time = EPOCH + BigInt(Math.round((sequence / HZ) * 1e9));
    const data = cdr.writeMessage(odometryAt(sequence / HZ, time));
    await bag.addMessage({ channelId, sequence, logTime: time, publishTime: time, data });
  }
  await bag.end();
  await writeFile(path, file.get());
}
