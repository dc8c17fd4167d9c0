package org.doubler.cli;

import org.doubler.control.FilesRequest.Action;

/** What each action is called in its command's output. */
enum ActionWords {
  RAID("Encoding", "Encoded", "Would encode", "Encoded already"),
  UNRAID("Replicating", "Replicated", "Would replicate", "Replicated already"),
  FIX("Fixing", "Fixed", "Would fix", "Nothing to do"),
  VERIFY("Verifying", "Verified", "Would verify", "Verified already"),
  SCRUB("Scrubbing", "Scrubbed", "Would scrub", "Scrubbed already");

  final String doing;
  final String done;
  final String wouldDo;
  final String unchanged;

  ActionWords(String doing, String done, String wouldDo, String unchanged) {
    this.doing = doing;
    this.done = done;
    this.wouldDo = wouldDo;
    this.unchanged = unchanged;
  }

  static ActionWords of(Action action) {
    return valueOf(action.name());
  }
}
