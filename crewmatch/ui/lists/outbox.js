// Holds each step until Python says that it has dealt with it, so that typing never waits for a save.

const RESEND_AFTER_MS = 4000; // a message is lost if the connection drops, and a slow save takes less than this

export class Outbox {
  steps = [];
  serial = 0;

  // Python passes over the steps that it has seen, so every message holds all that wait.
  add(step) {
    // By the clock, so that a table which is drawn anew goes on from where the last one stopped.
    this.serial = Math.max(this.serial + 1, Date.now());
    this.steps.push({ ...step, serial: this.serial });
    this.flush();
  }

  flush() {
    clearTimeout(this.timer);
    if (!this.steps.length) return;
    this.send({ steps: [...this.steps], sentAt: Date.now() });
    this.timer = setTimeout(() => this.isOnPage() && this.flush(), RESEND_AFTER_MS);
  }

  acknowledge(lastSerial) {
    this.serial = Math.max(this.serial, lastSerial);
    this.steps = this.steps.filter(({ serial }) => serial > lastSerial);
  }

  // Returns a row as it will be once the waiting steps have put in and taken out names. Other steps show when saved.
  preview(side, person, row) {
    const shown = { ...row };
    for (const step of this.steps) {
      if (step.side !== side || step.person !== person) continue;
      const cells = shown[step.column];
      if (step.kind === "remove") shown[step.column] = cells.toSpliced(step.place, 1);
      if (step.kind === "put") {
        shown[step.column] = cells.toSpliced(step.place, 1, { text: step.text, tied: cells[step.place]?.tied });
      }
      if (step.kind === "tie" && cells[step.place]) {
        shown[step.column] = cells.with(step.place, { ...cells[step.place], tied: step.tied });
      }
    }
    return shown;
  }
}
