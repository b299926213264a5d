#!/bin/sh
# Usage: sh scripts/tagger/retrain.sh THREADS_FILE...
# Retrains the tagger and replaces weights/tagger*. PYTHON names a Python that has requirements.txt installed.
set -eu
here=$(dirname "$0")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

npx tsx "$here/prepare.ts" "$work" "$@"
"${PYTHON:-python3}" "$here/train.py" "$work" "$work/tagger.onnx" ${STEPS:+--steps "$STEPS"}
cp "$work/tagger.onnx" "$here/../../weights/tagger.onnx"
cp "$work/vocabulary.json" "$here/../../weights/tagger-vocabulary.json"
npx tsx "$here/validate.ts" "$@"
