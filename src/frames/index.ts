export { FrameStore } from './frame-store.js';
export { StoredFrame } from './frame.entity.js';
