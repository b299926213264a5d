"""Writes a trained tagger as an ONNX file that ONNX Runtime 1.14 reads."""

import io

import numpy as np
import onnx
import torch
from onnx import helper, numpy_helper


def export(model, inputs, path):
    buffer = io.BytesIO()
    names = ["tokens", "measures", "links", "scores"]
    torch.onnx.export(
        model.eval(),
        inputs,
        buffer,
        input_names=names[:-1],
        output_names=names[-1:],
        dynamic_axes={name: {0: "lines"} for name in names},
        opset_version=17,
        dynamo=False,
    )
    exported = onnx.load_from_string(buffer.getvalue())
    halve_weights(exported.graph)
    exported.ir_version = 8
    onnx.checker.check_model(exported)
    onnx.save(exported, path)


def halve_weights(graph):
    """Stores large tensors as 16-bit floats. The runtime widens them once, as it loads the file."""
    for tensor in graph.initializer:
        values, name = numpy_helper.to_array(tensor), tensor.name
        if values.dtype == np.float32 and values.size > 1000:
            tensor.CopyFrom(numpy_helper.from_array(values.astype(np.float16), f"{name}.half"))
            graph.node.insert(0, helper.make_node("Cast", [tensor.name], [name], to=onnx.TensorProto.FLOAT))
