/** Who follows a study. */
export interface Observer {
  /** The inputs have proved sound, and the long work comes next: the time to open files for the results. */
  readonly onChecked?: () => void;
  /** A stage of the work begins. Returns what is to hear its share done, from 0 to 1. */
  readonly onStage?: (name: string) => (share: number) => void;
  /** Something that the user should know, and that does not stop the work. */
  readonly onWarning?: (message: string) => void;
}
