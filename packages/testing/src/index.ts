export { type FeedOptions, feed } from "./feed.js";
