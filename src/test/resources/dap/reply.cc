// Answers one DAP2 request with libdap's own parsers, constraints and encoding.
//
//   reply FOLDER dds|das|dods [CONSTRAINT]
//
// FOLDER holds dataset.dds, dataset.das, and for each variable NAME.values: its numbers as native
// doubles, or its strings a line each. A refusal is printed as DAP's error, with exit code 3.
#include <fstream>
#include <iostream>
#include <vector>

#include <libdap/Array.h>
#include <libdap/BaseTypeFactory.h>
#include <libdap/Byte.h>
#include <libdap/ConstraintEvaluator.h>
#include <libdap/DAS.h>
#include <libdap/DDS.h>
#include <libdap/Error.h>
#include <libdap/Float32.h>
#include <libdap/Float64.h>
#include <libdap/Int16.h>
#include <libdap/Int32.h>
#include <libdap/Str.h>
#include <libdap/XDRStreamMarshaller.h>

using namespace libdap;

static std::string folder;

// The places, among all of a variable's values, of those that the constraint chose.
static std::vector<long> chosen(BaseType *variable) {
  std::vector<long> places{0};
  if (auto *array = dynamic_cast<Array *>(variable)) {
    for (auto d = array->dim_begin(); d != array->dim_end(); ++d) {
      std::vector<long> inner;
      for (long outer : places)
        for (long k = d->start; k <= d->stop; k += d->stride) inner.push_back(outer * d->size + k);
      places = inner;
    }
  }
  return places;
}

template <class Scalar, class Value, class Stored>
static void set(BaseType *variable, const std::vector<Stored> &all) {
  std::vector<Value> values;
  for (long place : chosen(variable)) values.push_back(Value(all.at(place)));
  if (auto *array = dynamic_cast<Array *>(variable)) array->set_value(values, values.size());
  else static_cast<Scalar *>(variable)->set_value(values[0]);
}

static void load(BaseType *variable) {
  if (!variable->send_p()) return;
  if (auto *group = dynamic_cast<Constructor *>(variable)) {
    for (auto member = group->var_begin(); member != group->var_end(); ++member) load(*member);
    return variable->set_read_p(true);
  }
  std::string file = folder + "/" + variable->name() + ".values";
  std::ifstream in(file, std::ios::binary);
  Type type = variable->is_vector_type() ? variable->var()->type() : variable->type();
  std::vector<std::string> lines;
  std::vector<double> numbers(size_t(std::ifstream(file, std::ios::ate).tellg()) / sizeof(double));
  if (type == dods_str_c) for (std::string line; std::getline(in, line);) lines.push_back(line);
  else in.read(reinterpret_cast<char *>(numbers.data()), numbers.size() * sizeof(double));
  switch (type) {
    case dods_str_c: set<Str, std::string>(variable, lines); break;
    case dods_byte_c: set<Byte, dods_byte>(variable, std::vector<int>(numbers.begin(), numbers.end())); break;
    case dods_int16_c: set<Int16, dods_int16>(variable, numbers); break;
    case dods_int32_c: set<Int32, dods_int32>(variable, numbers); break;
    case dods_float32_c: set<Float32, dods_float32>(variable, numbers); break;
    default: set<Float64, dods_float64>(variable, numbers);
  }
  variable->set_read_p(true);
}

int main(int count, char **arguments) {
  folder = arguments[1];
  std::string request = arguments[2];
  try {
    BaseTypeFactory factory;
    DDS dds(&factory, "");
    dds.parse(folder + "/dataset.dds");
    if (request == "dds") {
      dds.print(std::cout);
    } else if (request == "das") {
      DAS das;
      das.parse(folder + "/dataset.das");
      das.print(std::cout);
    } else {
      ConstraintEvaluator constraint;
      constraint.parse_constraint(count > 3 ? arguments[3] : "", dds);
      dds.print_constrained(std::cout);
      std::cout << "Data:\n" << std::flush;
      XDRStreamMarshaller out(std::cout);
      for (auto variable = dds.var_begin(); variable != dds.var_end(); ++variable) {
        load(*variable);
        if ((*variable)->send_p()) (*variable)->serialize(constraint, dds, out, false);
      }
    }
  } catch (Error &error) {
    error.print(std::cout);
    return 3;
  }
}
