/** A form that is being edited: the user from which it was filled, and what was typed since. */
export interface Draft<User> {
  base: User;
  edits: Partial<User>;
  /** The fields that both you and someone else have changed, to different values. `base` holds the other person's value. */
  conflicts: (keyof User)[];
}

/** Moves a draft onto the user as stored now. The edits stay, and all other fields take the stored values. */
export function rebase<User>(draft: Draft<User>, current: User): Draft<User> {
  const rebased: Draft<User> = { base: current, edits: {}, conflicts: [] };
  for (const name of Object.keys(draft.edits) as (keyof User)[]) {
    // A field that was typed back to its old value is no edit, and must not undo a colleague's change.
    if (draft.edits[name] === draft.base[name]) continue;
    rebased.edits[name] = draft.edits[name];
    const wasChangedByOther = current[name] !== draft.base[name] || draft.conflicts.includes(name);
    if (wasChangedByOther && current[name] !== draft.edits[name]) rebased.conflicts.push(name);
  }
  return rebased;
}
