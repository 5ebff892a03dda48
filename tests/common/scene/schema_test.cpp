#include "common/scene/schema.h"

#include <set>

#include "common/scene/access.h"
#include "common/scene/path.h"
#include "common/scene/scalars.h"
#include "common/scene/validate.h"
#include "common/scene/yaml/document.h"
#include "common/scene/yaml/reader.h"
#include "tests/support/support.h"

namespace squall {
namespace {

void CollectFields(const Descriptor& type, std::set<const Field*>& fields) {
  for (const Field* field : FieldsOf(type)) {
    if (fields.insert(field).second && IsGroup(*field)) CollectFields(GroupType(*field), fields);
  }
}

TEST(Schema, DescribesEveryFieldWellEnoughToDriveTheRest) {
  std::set<const Field*> fields;
  CollectFields(*v1::Scene::descriptor(), fields);
  for (const Field* field : fields) {
    SCOPED_TRACE(field->full_name());
    const v1::Param& param = ParamOf(*field);
    EXPECT_TRUE(param.help().ends_with('.'));
    EXPECT_EQ(field->is_map(), SectionOf(*field) != nullptr);
    EXPECT_EQ(field->is_repeated(), param.limit() > 0);
    EXPECT_TRUE(field->is_repeated() || field->has_presence());
    EXPECT_TRUE(param.refers_to().empty() || SectionNamed(param.refers_to()) != nullptr);
    if (IsVector(*field) || field->cpp_type() == Field::CPPTYPE_DOUBLE) {
      EXPECT_TRUE(param.has_min() && param.has_max());
    }
    if (param.default_().empty()) continue;
    const std::unique_ptr<Message> parent(google::protobuf::MessageFactory::generated_factory()
                                              ->GetPrototype(field->containing_type())
                                              ->New());
    EXPECT_OK(StoreScalar(Must(ParseValue(param.default_())), *field, *parent));
  }
}

TEST(Schema, EveryBuiltinPresetReadsAsAUsersOwnWould) {
  const LoadedScene own = Must(ParseScene("presets: presets", ProjectPath("configs/scene.yaml")));
  EXPECT_GT(own.library.presets().motors_size(), 0);
  EXPECT_EQ(FormatValue(GroupToValue(own.library.presets())),
            FormatValue(GroupToValue(BuiltinLibrary().presets())));
  EXPECT_OK(ValidateValues(BuiltinLibrary()));
}

TEST(Path, HasOneSpelling) {
  EXPECT_EQ(Must(ParsePath("Motors.Fan.STRENGTH")).text(), "motors.Fan.strength");
  EXPECT_EQ(Must(ParsePath("instances.'oak.001'.scale[2]")).text(),
            R"(instances."oak.001".scale.z)");
  EXPECT_EQ(Must(ParsePath("actors[axe].keys.1.at")).text(), "actors.axe.keys[1].at");
  EXPECT_EQ(Must(ParsePath(R"(probes."a\"b\\c")")).subject().name, R"(a"b\c)");
}

TEST(Path, SaysWhatIsWrong) {
  EXPECT_THAT(ParsePath("motors.fan.strenght"), FailsWith("did you mean strength?"));
  EXPECT_THAT(ParsePath("instances.oak.001.scale"), FailsWith("in double quotes"));
  EXPECT_THAT(ParsePath("ambient.speed.x"), FailsWith("single value"));
  EXPECT_THAT(ParsePath("ambient.direction.w"), FailsWith("x, y and z"));
  EXPECT_THAT(ParsePath("timeline.first"), FailsWith("is a list"));
  for (const char* text : {"motors..fan", "motors.\"fan", "timeline[0", ".seed", "motors.\"a\"b"}) {
    EXPECT_THAT(ParsePath(text), FailsWith("is not a path")) << text;
  }
}

TEST(Path, ContainsWhatLiesBelowIt) {
  const auto contains = [](const char* a, const char* b) {
    return Must(ParsePath(a)).Contains(Must(ParsePath(b)));
  };
  EXPECT_TRUE(contains("motors", "motors.fan.position.x"));
  EXPECT_TRUE(contains("motors.fan.keys", "motors.fan.keys[2].at"));
  EXPECT_TRUE(contains("motors.fan.position", "motors.fan.position.x"));
  EXPECT_FALSE(contains("motors.fan", "motors.fan2"));
  EXPECT_FALSE(contains("motors.fan.position.x", "motors.fan.position"));
}

TEST(Schema, AFieldIsUsedOnlyWhileAllOfItsConditionsHold) {
  const Field& rope = *FindField(*v1::Cloth::descriptor(), "rope");
  v1::Cloth cloth;
  cloth.set_model("");
  EXPECT_TRUE(IsUsed(cloth, rope));
  cloth.mutable_grid()->mutable_nodes();
  EXPECT_FALSE(IsUsed(cloth, rope));
  EXPECT_TRUE(IsUsed(cloth, *FindField(*v1::Cloth::descriptor(), "grid")));
}

}  // namespace
}  // namespace squall
