import { layout, spare } from '../../../navigation/layout.ts';
import { u1, u2, u4 } from '../../little-endian.ts';
import { ubxFrame } from '../frame.ts';
import { ubxMessage } from '../message.ts';

const subject = { messageClass: u1, messageId: u1 };

export const splitId = (id: number) => ({ messageClass: id >> 8, messageId: id & 0xff });

export const joinId = ({ messageClass, messageId }: ReturnType<typeof splitId>): number =>
  (messageClass << 8) | messageId;

/** A message with no payload asks for that message. */
export const poll = (id: number): Uint8Array => ubxFrame(id, new Uint8Array(0));

export const ackNak = ubxMessage(0x0500, layout(subject));
export const ackAck = ubxMessage(0x0501, layout(subject));

/** The short form, which acts on the port that it arrives on. The rate is in epochs; 0 is off. */
export const cfgMsg = ubxMessage(0x0601, layout({ ...subject, rate: u1 }));

export const PORT_IDS = { uart1: 1, uart2: 2, usb: 3 } as const;

/** Bits 2 to 4 of `flags` are one more than the ID of the port that it leaves by, or 0 (u-blox 20 HPG 2.00, 3.14.1). */
export const monComms = ubxMessage(0x0a36, layout({ versionAndCount: spare(16), flags: u1 }));

/** Its poll is answered for the port that it arrives on. */
export const cfgPrt = ubxMessage(
  0x0600,
  layout({
    portId: u1,
    reserved: spare(8),
    txReady: u2(),
    mode: u4(),
    baud: u4(),
    inProtocols: u2(),
    outProtocols: u2(),
    flags: u2(),
    padding: spare(16),
  }),
);
