#!/bin/sh
# Usage: sh training/tagger/retrain.sh THREADS_FILE...
# Retrains the tagger and replaces models/weights/tagger*. PYTHON names a Python that has requirements.txt installed.
set -eu
here=$(dirname "$0")
steps=${STEPS:-4500}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

npx tsx "$here/prepare.ts" "$work" "$@"
# Different shares of the small topics make the two networks err in different places.
"${PYTHON:-python3}" "$here/train.py" "$work" "$work/tagger.onnx" --seed 1 --steps "$steps" --varied-pages 3
"${PYTHON:-python3}" "$here/train.py" "$work" "$work/tagger-2.onnx" --seed 2 --steps "$steps" --varied-pages 1
mv "$work/vocabulary.json" "$work/tagger-vocabulary.json"
cp "$work"/tagger* "$here/../../models/weights/"
npx tsx "$here/validate.ts" "$@"
