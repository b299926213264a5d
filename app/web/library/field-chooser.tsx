import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { FieldChoice } from "../../../ingest/readers/records/chosen-fields.ts";
import { Button } from "../parts/button.tsx";

interface ChooserProps {
  /** Of the file. */
  name: string;
  choice: FieldChoice;
  onChoose(fields: string): void;
}

/** What `--fields` is on the command line. */
export function FieldChooser({ name, choice, onChoose }: ChooserProps): VNode {
  const [chosen, setChosen] = useState({ question: choice.question ?? "", answer: choice.answer ?? "" });
  const { question, answer } = chosen;

  function selectFor(role: keyof typeof chosen, label: string): VNode {
    return (
      <label>
        {label}
        <select
          value={chosen[role]}
          onChange={({ currentTarget }) => setChosen({ ...chosen, [role]: currentTarget.value })}
        >
          <option value="" disabled>
            Choose a field
          </option>
          {choice.fields.map((field) => (
            <option value={field.name}>{field.name}</option>
          ))}
        </select>
        <small>{choice.fields.find((field) => field.name === chosen[role])?.example ?? "\u00a0"}</small>
      </label>
    );
  }

  return (
    <div class="field-chooser" role="group" aria-label={`Fields of ${name}`}>
      <p role="alert">
        <strong>{name}</strong> is not added yet. Which of its fields hold the question and the answer?
      </p>
      {selectFor("question", "Question")}
      {selectFor("answer", "Answer")}
      <Button
        look="solid"
        disabled={!question || !answer || question === answer}
        onClick={() => onChoose(`question=${question},answer=${answer}`)}
      >
        Add with these fields
      </Button>
    </div>
  );
}
